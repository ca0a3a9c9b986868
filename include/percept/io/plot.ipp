// The definitions of plot.hpp.
#pragma once

#include <percept/core/detail/finite.hpp>
#include <percept/io/detail/markup.hpp>
#include <percept/io/plot.hpp>

namespace percept::inline PERCEPT_ABI::detail {

struct Frame {
  static constexpr double width = 500, left = 66, right = 486, top = 30, bottom = 270;

  static std::string open(const auto& figure, double height) {
    const double middle = (left + right) / 2;
    return svg_open(width, height) +
           svg_text(middle, 18, figure.title, "middle", "font-weight='bold'") +
           svg_text(middle, bottom + 34, figure.x_label) +
           svg_text(-(top + bottom) / 2, 14, figure.y_label, "middle", "transform='rotate(-90)'");
  }
};

/// An axis that covers its data and has round ticks.
class Scale {
 public:
  Scale(const std::vector<double>& data, double from, double to) : from_(from), to_(to) {
    for (const double value : data) {
      if (!detail::is_finite(value)) continue;
      low_ = std::min(low_, value);
      high_ = std::max(high_, value);
    }
    if (low_ > high_) low_ = high_ = 0;
    const double size = std::max({std::abs(low_), std::abs(high_), 1e-200});
    const double pad = high_ - low_ > 1e-9 * size ? 0.03 * (high_ - low_) : std::max(size, 1.0) / 2;
    low_ -= pad;
    high_ += pad;
  }

  double operator()(double value) const {
    return from_ + (value - low_) / (high_ - low_) * (to_ - from_);
  }

  std::vector<double> ticks() const {
    const double rough = (high_ - low_) / 7;
    const double decade = std::pow(10, std::floor(std::log10(rough)));
    const double step = decade * (rough <= 2 * decade ? 2 : rough <= 5 * decade ? 5 : 10);
    std::vector<double> ticks;
    for (int i = 0; i < 10; ++i) {
      const double tick = (std::ceil(low_ / step) + i) * step;
      if (tick <= high_) ticks.push_back(tick);
    }
    return ticks;
  }

  /// For an axis of logarithms to the base 10: those of round numbers.
  std::vector<double> log_ticks() const {
    std::vector<double> ticks;
    const int stride = 1 + int((high_ - low_) / 8);
    for (int decade = int(std::floor(low_)); decade <= high_; decade += stride) {
      for (const double lead : {1, 2, 5}) {
        const double tick = decade + std::log10(lead);
        if (tick >= low_ && tick <= high_ && (lead == 1 || high_ - low_ < 3)) ticks.push_back(tick);
      }
    }
    return ticks.size() < 2 ? this->ticks() : ticks;
  }

 private:
  double from_, to_;
  double low_ = std::numeric_limits<double>::max();
  double high_ = std::numeric_limits<double>::lowest();
};

inline std::string stroke_of(const io::Series& series, std::size_t index) {
  if (series.mark == io::Mark::dashed) return "fill='none' stroke='#777' stroke-dasharray='4 3'";
  return concat("fill='none' stroke='", colour(index), "' stroke-linecap='round'");
}

inline std::string draw(const io::Series& series, const std::string& stroke, const Scale& x,
                        const Scale& y) {
  std::string line;
  std::string dots;
  std::string bars;
  bool gap = true;
  for (std::size_t i = 0; i < series.y.size(); ++i) {
    const bool finite = detail::is_finite(series.x[i] + series.y[i]);
    if (finite) {
      const std::string point = to_text(x(series.x[i]), 4) + " " + to_text(y(series.y[i]), 4);
      line += (gap ? "M" : "L") + point;
      dots += "M" + point + "h0";
      if (!series.error.empty() && is_finite(series.error[i]) && series.error[i] > 0) {
        bars += concat("M", to_text(x(series.x[i]), 4), " ",
                       to_text(y(series.y[i] - series.error[i]), 4), "V",
                       to_text(y(series.y[i] + series.error[i]), 4));
      }
    }
    gap = !finite;
  }
  const bool few = series.y.size() <= 30;
  const auto path = [&](const std::string& d, double width) {
    return concat("<path d='", d, "' ", stroke, " stroke-width='", width, "'/>");
  };
  const std::string errors = bars.empty() ? "" : path(bars, 1.2);
  if (series.mark == io::Mark::dots) return errors + path(dots, few ? 8 : 2);
  return errors + path(line, 1.6) + (few && series.mark == io::Mark::line ? path(dots, 4.5) : "");
}

}  // namespace percept::inline PERCEPT_ABI::detail

namespace percept::inline PERCEPT_ABI::io {

PERCEPT_INLINE std::string to_svg(Plot plot) {
  using namespace detail;
  std::vector<double> xs;
  std::vector<double> ys;
  for (Series& series : plot.series) {
    if (series.x.empty()) {
      for (std::size_t i = 0; i < series.y.size(); ++i) series.x.push_back(double(i));
    }
    require_within("the length of x", series.x.size(), series.y.size(), series.y.size());
    if (!series.error.empty())
      require_within("the length of error", series.error.size(), series.y.size(), series.y.size());
    for (std::size_t i = 0; i < series.error.size(); ++i)
      ys.insert(ys.end(), {series.y[i] - series.error[i], series.y[i] + series.error[i]});
    for (double& value : series.x) value = plot.log_x ? std::log10(value) : value;
    xs.insert(xs.end(), series.x.begin(), series.x.end());
    ys.insert(ys.end(), series.y.begin(), series.y.end());
  }
  const Scale x(xs, Frame::left, Frame::right);
  const Scale y(ys, Frame::bottom, Frame::top);
  std::string body;
  for (const double tick : plot.log_x ? x.log_ticks() : x.ticks()) {
    body +=
        concat("<path stroke='#e4e4e4' d='M", x(tick), " ", Frame::top, "V", Frame::bottom, "'/>",
               svg_text(x(tick), Frame::bottom + 16,
                        plot.log_x ? to_text(std::pow(10, tick), 3) : concat(tick)));
  }
  for (const double tick : y.ticks()) {
    body += concat("<path stroke='#e4e4e4' d='M", Frame::left, " ", y(tick), "H", Frame::right,
                   "'/>", svg_text(Frame::left - 6, y(tick) + 4, concat(tick), "end"));
  }
  double pen_x = Frame::left;
  double pen_y = Frame::bottom + 54;
  std::size_t colours = 0;
  std::string above;  // Dots are data, which no line should hide.
  for (const Series& series : plot.series) {
    const std::string stroke = stroke_of(series, series.mark == Mark::dashed ? 0 : colours++);
    const bool dots = series.mark == Mark::dots;
    (dots ? above : body) += draw(series, stroke, x, y);
    if (series.label.empty()) continue;
    const double width = 38 + 6.6 * double(series.label.size());
    if (pen_x + width > Frame::width && pen_x > Frame::left) {
      pen_x = Frame::left;
      pen_y += 17;
    }
    body += concat("<path stroke-width='", dots ? 8 : 2.5, "' ", stroke, " d='M",
                   pen_x + (dots ? 9 : 0), " ", pen_y - 4, dots ? "h0'/>" : "h18'/>",
                   svg_text(pen_x + 23, pen_y, series.label, "start"));
    pen_x += width;
  }
  return Frame::open(plot, pen_y + 10) + body + above + "</svg>";
}

PERCEPT_INLINE std::string to_svg(const Heatmap& map) {
  using namespace detail;
  require_same_size("values", map.values,
                    Image<double>::Zero(std::ssize(map.y), std::ssize(map.x)));
  const Scale shade(to_vector(map.values), 0, 1);
  const double width = (Frame::right - Frame::left) / double(map.x.size());
  const double height = (Frame::bottom - Frame::top) / double(map.y.size());
  std::string svg = Frame::open(map, Frame::bottom + 44);
  for (std::size_t row = 0; row < map.y.size(); ++row) {
    const double y = Frame::top + height * double(row);
    svg += svg_text(Frame::left - 6, y + height / 2 + 4, concat(map.y[row]), "end");
    for (std::size_t col = 0; col < map.x.size(); ++col) {
      const double x = Frame::left + width * double(col);
      const double value = map.values(Index(row), Index(col));
      const double level = detail::is_finite(value) ? shade(value) : 0;
      svg += concat("<rect x='", x, "' y='", y, "' width='", width, "' height='", height,
                    "' fill='hsl(205,65%,", 96 - 72 * level, "%)'/>",
                    svg_text(x + width / 2, y + height / 2 + 4, to_text(value, 3), "middle",
                             level > 0.55 ? "fill='white'" : ""));
      if (row == 0) svg += svg_text(x + width / 2, Frame::bottom + 16, concat(map.x[col]));
    }
  }
  return svg + "</svg>";
}

}  // namespace percept::inline PERCEPT_ABI::io
