// The definitions of geometric.hpp.
#pragma once

#include <percept/stimuli/detail/canvas.hpp>
#include <percept/stimuli/geometric.hpp>

namespace percept::inline PERCEPT_ABI::detail {

inline void require_fit(double radius, Index size) {
  if (2 * radius + 4 > double(size))
    reject("size", size, concat("at least ", std::ceil(2 * radius + 4), " to hold this figure"));
}

/// `draw(line)` adds the context, then the horizontal test lines follow. Both use a side of 512.
template <Real T>
Stimulus<T> line_figure(const LineFigureOptions& options, std::initializer_list<double> heights,
                        const auto& draw) {
  using Point = std::complex<double>;
  Canvas<T> canvas(options.size);
  require_within("stroke", options.stroke, 0.1, double(options.size) / 8);
  const double scale = double(options.size) / 512;
  if (options.context)
    draw([&](Point from, Point to) { canvas.line(scale * from, scale * to, options.stroke, 2); });
  for (const double y : heights)
    canvas.line(scale * Point(-200, y), scale * Point(200, y), options.stroke, 1);
  return canvas.figure;
}

/// The same for two equal bars that are to be compared, labelled 1 and 2 on an unlabelled context.
template <Real T>
Stimulus<T> two_bars(const LineFigureOptions& options, double half, const auto& draw) {
  using Point = std::complex<double>;
  Canvas<T> canvas(options.size);
  require_within("stroke", options.stroke, 0.1, double(options.size) / 8);
  const double scale = double(options.size) / 512;
  if (options.context)
    draw([&](Point from, Point to) { canvas.line(scale * from, scale * to, options.stroke, 0); });
  for (const double y : {-100, 100})
    canvas.line(scale * Point(-half, y), scale * Point(half, y), options.stroke, y < 0 ? 1 : 2);
  return canvas.figure;
}

}  // namespace percept::inline PERCEPT_ABI::detail

namespace percept::inline PERCEPT_ABI::stimuli {

template <Real T>
Stimulus<T> ebbinghaus(const EbbinghausOptions& options) {
  detail::Canvas<T> canvas(options.size);
  detail::require_positive("target", options.target);
  detail::require_positive("inducer", options.inducer);
  detail::require_positive("gap", options.gap);
  const double orbit = (options.target + options.inducer) / 2 + options.gap;
  const double room =
      std::floor(std::numbers::pi / std::asin(std::min((options.inducer + 1) / (2 * orbit), 1.0)));
  if (options.count < 0 || double(options.count) > room)
    detail::reject("count", options.count,
                   detail::concat("in [0, ", room, "], or the inducers touch"));
  detail::require_fit(options.count > 0 ? orbit + options.inducer / 2 : options.target / 2,
                      options.size);
  canvas.disc(0, options.target, 1);
  for (Index i = 0; i < options.count; ++i)
    canvas.disc(std::polar(orbit, 2 * std::numbers::pi * double(i) / double(options.count)),
                options.inducer, 2);
  return canvas.figure;
}

template <Real T>
Stimulus<T> ebbinghaus_pair(Index size) {
  const double s = double(size) / 512;
  const auto left = ebbinghaus<T>({size, 58.4 * s, 26.4 * s, 6, 24 * s});
  const auto right = ebbinghaus<T>({size, 58.4 * s, 90.4 * s, 6, 24 * s});
  Stimulus<T> pair{Image<T>(size, 2 * size), Mask(size, 2 * size)};
  pair.image << left.image, right.image;
  pair.mask << (left.mask == 1).template cast<int>(), 2 * (right.mask == 1).template cast<int>();
  return pair;
}

template <Real T>
Stimulus<T> delboeuf(const DelboeufOptions& options) {
  detail::Canvas<T> canvas(options.size);
  detail::require_positive("target", options.target);
  detail::require_positive("gap", options.gap);
  detail::require_positive("stroke", options.stroke);
  const double inner = options.target / 2 + options.gap;
  detail::require_fit(inner + options.stroke, options.size);
  canvas.disc(0, options.target, 1);
  canvas.ring(0, inner, inner + options.stroke, 2);
  return canvas.figure;
}

template <Real T>
Stimulus<T> hering(const LineFigureOptions& options) {
  return detail::line_figure<T>(options, {-50, 50}, [](const auto& line) {
    for (int j = 0; j < 16; ++j) {
      const std::complex<double> end = std::polar(240.0, (j + 0.5) * std::numbers::pi / 16);
      line(-end, end);
    }
  });
}

template <Real T>
Stimulus<T> wundt(const LineFigureOptions& options) {
  return detail::line_figure<T>(options, {-50, 50}, [](const auto& line) {
    for (int j = -7; j <= 7; ++j) {
      for (const double x : {-240, 240}) {
        if (j != 0) line({x, 0}, {0, 30.0 * j});
      }
    }
  });
}

template <Real T>
Stimulus<T> zollner(const LineFigureOptions& options) {
  return detail::line_figure<T>(options, {-120, -40, 40, 120}, [](const auto& line) {
    for (int band = 0; band < 4; ++band) {
      const std::complex<double> half(18, band % 2 == 0 ? -18 : 18);
      for (int j = -9; j <= 9; ++j) {
        const std::complex<double> centre(20 * j, 80 * band - 120);
        line(centre - half, centre + half);
      }
    }
  });
}

template <Real T>
Stimulus<T> poggendorff_line(const LineFigureOptions& options) {
  detail::Canvas<T> line(options.size);
  detail::Canvas<T> bar(options.size);
  detail::require_within("stroke", options.stroke, 0.1, double(options.size) / 8);
  const double scale = double(options.size) / 512;
  const std::complex<double> end = std::polar(220 * scale, 40 * std::numbers::pi / 180);
  line.line(-end, 0, options.stroke, 1);
  line.line(0, end, options.stroke, 2);
  bar.line({0, -224 * scale}, {0, 224 * scale}, 128 * scale, 1);
  const T grey = options.context ? T(0.5) : T(1);
  return {grey + (line.figure.image - grey) * bar.figure.image,
          line.figure.mask * (1 - bar.figure.mask)};
}

template <Real T>
Stimulus<T> muller_lyer(const LineFigureOptions& options) {
  return detail::two_bars<T>(options, 140, [](const auto& line) {
    for (const double y : {-100, 100}) {
      for (const double x : {-140, 140}) {
        const double tip = x * (y < 0 ? 180 : 100) / 140;
        for (const double rise : {-40, 40}) line({x, y}, {tip, y + rise});
      }
    }
  });
}

template <Real T>
Stimulus<T> ponzo(const LineFigureOptions& options) {
  return detail::two_bars<T>(options, 60, [](const auto& line) {
    for (const double side : {-1, 1}) line({side * 30, -220}, {side * 190, 220});
  });
}

}  // namespace percept::inline PERCEPT_ABI::stimuli
