// The definitions of geometric.hpp.
#pragma once

#include <percept/stimuli/geometric.hpp>

namespace percept::detail {

/// Draws with coordinates x + i y from the centre, y downwards.
template <Real T>
class Canvas {
 public:
  using Point = std::complex<double>;

  explicit Canvas(Index size) : size_(size) {
    require_within("size", size, 16, 10000);
    figure = {Image<T>::Ones(size, size), Mask::Zero(size, size)};
  }

  Stimulus<T> figure;

  void ring(Point centre, double inner, double outer, int label) {
    fill(centre, outer, label,
         [=](Point p) { return coverage(std::sqrt(std::norm(p - centre)), inner, outer); });
  }

  void disc(Point centre, double diameter, int label) { ring(centre, -1, diameter / 2, label); }

  void line(Point from, Point to, double stroke, int label) {
    const double length = std::abs(to - from);
    const Point turn = std::conj(to - from) / length;
    fill((from + to) / 2.0, length / 2 + stroke, label, [=](Point p) {
      const Point local = (p - from) * turn;
      return coverage(local.real(), 0, length) * coverage(local.imag(), -stroke / 2, stroke / 2);
    });
  }

 private:
  /// The share of a pixel at `x` that lies between `low` and `high`.
  static double coverage(double x, double low, double high) {
    return std::max(std::min(x + 0.5, high) - std::max(x - 0.5, low), 0.0);
  }

  void fill(Point centre, double reach, int label, const std::invocable<Point> auto& ink) {
    const double middle = double(size_ - 1) / 2;
    const auto pixel = [&](double x) {
      return Index(std::clamp(x + middle, 0.0, double(size_ - 1)));
    };
    for (Index row = pixel(centre.imag() - reach - 1); row <= pixel(centre.imag() + reach + 2);
         ++row) {
      for (Index col = pixel(centre.real() - reach - 1); col <= pixel(centre.real() + reach + 2);
           ++col) {
        const double share = ink(Point(double(col) - middle, double(row) - middle));
        figure.image(row, col) = std::min(figure.image(row, col), T(1 - share));
        if (share > 0.5) figure.mask(row, col) = label;
      }
    }
  }

  Index size_;
};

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

}  // namespace percept::detail

namespace percept::stimuli {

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

}  // namespace percept::stimuli
