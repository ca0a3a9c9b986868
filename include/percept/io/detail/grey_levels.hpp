// The one place where stored samples become grey levels, for every format.
#pragma once

#include <percept/core/detail/range_advice.hpp>
#include <percept/fast/runs.hpp>
#include <percept/io/detail/false_colour.hpp>
#include <percept/io/picture.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// The first of the usual depths that holds `value`.
inline int bits_for(double value) {
  for (const int bits : {1, 8, 10, 12, 14, 16, 32}) {
    if (value < std::ldexp(1.0, bits)) return bits;
  }
  return 64;
}

class GreyLevels {
 public:
  GreyLevels(const Raster& raster, const io::ReadOptions& options)
      : raster_(raster), options_(options) {
    double most_opaque = 0;
    plain_ = !raster.has_colour() && !raster.has_alpha() && !raster.inverted &&
             raster.orientation <= 1 && !options.srgb && survey_rows();
    for (Index row = 0; !plain_ && row < raster.rows; ++row) {
      for (Index col = 0; col < raster.cols; ++col) {
        const Rgba value = raster.pixel(row, col);
        most_opaque = std::max(most_opaque, value[3]);
        for (std::size_t c = 0; value[3] > 0 && c < (raster.has_colour() ? 3 : 1); ++c)
          survey_.add(value[c]);
        chromatic_ |= value[3] > 0 && (value[0] != value[1] || value[0] != value[2]);
      }
    }
    srgb_ = options.srgb || (may_be_srgb() && !raster.array && !scale_is_given());
    if (survey_.low > survey_.high) survey_.add(0);
    range_ = options.range.value_or(io::Range{0, raster.full_scale});
    if (!options.range && options.auto_range) range_ = io::full_range(survey_.low, survey_.high);
    opaque_ = opaque_value(most_opaque);
  }

  template <Real T>
  io::Picture<T> picture() const {
    const Pixel size = raster_.upright_size();
    const Notice advice = survey_.advice();
    io::Picture<T> result{.grey = Image<T>(size.row, size.col),
                          .range = range_,
                          .stored = {survey_.low, survey_.high},
                          .advice = advice.text,
                          .other_ranges = advice.values};
    result.srgb = srgb_;
    result.chromatic = chromatic_;
    const bool coloured =
        raster_.has_colour() && (options_.light ? chromatic_ || raster_.array : options_.colour);
    if (coloured) result.colour = Volume<T>(Shape{3, size.row, size.col});
    const bool done = plain_ && scale_rows(result.grey);
    for (Index row = 0; !done && row < raster_.rows; ++row) {
      for (Index col = 0; col < raster_.cols; ++col) {
        const Rgba value = levels(row, col);
        const auto over = [&](double level) {
          const double seen =
              value[3] == 1 ? level : value[3] * level + (1 - value[3]) * options_.background;
          if (fits<T>(seen)) return T(seen);
          malformed("the value at row ", row, ", column ", col,
                    is_finite(seen) ? " is too large for single precision" : " overflows");
        };
        const Index at = raster_.upright_index(row, col);
        result.grey(at) = over(luma(value));
        for (Index c = 0; coloured && c < 3; ++c)
          result.colour.values()(c, at) = over(value[std::size_t(c)]);
      }
    }
    for (const Notice& doubt :
         {doubt_about_units(), doubt_about_background(), doubt_about_grey()}) {
      if (!doubt.code.empty()) result.notices.push_back(doubt);
    }
    return result;
  }

 private:
  template <Real T>
  static bool fits(double value) {
    return is_finite(value) && std::abs(value) <= std::numeric_limits<T>::max();
  }

  // Plain grey goes a row at a time. These two leave a bad value to the loops that can name it.
  bool survey_rows() {
    Eigen::ArrayXd line(raster_.cols);
    for (Index row = 0; row < raster_.rows; ++row) {
      raster_.load_row(row, line.data());
      if (!is_finite(scaled_sum(line.data(), 1.0, line.size()))) return false;
      for (Index col = 0; col < line.size() && survey_.whole; ++col) {
        if (col == 0 || line[col] != line[col - 1]) survey_.add(line[col]);
      }
      const auto [low, high] = extremes(line.data(), line.size());
      survey_.add(low);
      survey_.add(high);
    }
    return true;
  }

  template <Real T>
  bool scale_rows(Image<T>& grey) const {
    const double span = range_.white - range_.black;
    for (const double end : {survey_.low, survey_.high}) {
      if (!fits<T>((end - range_.black) / span)) return false;
    }
    Eigen::ArrayXd line(raster_.cols);
    for (Index row = 0; row < raster_.rows; ++row) {
      raster_.load_row(row, line.data());
      if (range_.black != 0 || span != 1)
        shift_and_divide(line.data(), -range_.black, span, line.size());
      for (Index col = 0; col < line.size(); ++col) grey(row, col) = T(line[col]);
    }
    return true;
  }

  bool scale_is_given() const { return options_.range || options_.auto_range; }

  bool may_be_srgb() const {
    return options_.light && !options_.linear && chromatic_ && raster_.type.integer();
  }

  /// Alpha shares the user's range, unless its own values show that it cannot.
  double opaque_value(double largest) const {
    const double full = raster_.full_scale;
    if (!scale_is_given() || raster_.channels % 2 == 1) return full;
    const double top = std::max(range_.black, range_.white);
    if (!raster_.type.integer() && largest <= 1) return 1;
    if (options_.range && top >= largest && top > 0)
      return raster_.type.integer() ? std::min(top, full) : top;
    const double fitting = std::ldexp(1.0, bits_for(std::max(largest, 2.0))) - 1;
    return raster_.type.integer() ? std::min(fitting, full) : fitting;
  }

  Rgba levels(Index row, Index col) const {
    Rgba value = raster_.pixel(row, col);
    const double alpha = std::clamp(value[3] / opaque_, 0.0, 1.0);
    const auto level = [&](double stored) {
      if (raster_.premultiplied && alpha > 0) stored /= alpha;
      double x = (stored - range_.black) / (range_.white - range_.black);
      if (raster_.inverted && (raster_.type.integer() || scale_is_given())) x = 1 - x;
      if (!srgb_) return x;
      return x <= 0.04045 ? x / 12.92 : std::pow((x + 0.055) / 1.055, 2.4);
    };
    const double first = level(value[0]);
    if (!raster_.has_colour()) return {first, first, first, alpha};
    return {first, level(value[1]), level(value[2]), alpha};
  }

  Notice doubt_about_units() const {
    const double full = raster_.full_scale;
    const double peak = std::max(survey_.high, -survey_.low);
    const bool integer = raster_.type.integer();
    if (options_.range && integer && std::max(range_.black, range_.white) > 1.5 * full) {
      return {codes::wide_range,
              concat("the range ", range_.black, ",", range_.white, " reaches far past ", full,
                     ", the largest value that this file can hold")};
    }
    if (scale_is_given() || peak == 0) return {};
    if (raster_.inverted && !integer) {
      return {
          codes::inverted_floats,
          "its floats are marked as white at 0, but were read as they are; a range inverts them"};
    }
    const int used = bits_for(peak);
    const auto held = int(std::lround(std::log2(full + 1)));
    if (integer && survey_.low >= 0 && used < held && (used == 1 || full >= 32767)) {
      const auto top = (std::uint64_t{1} << used) - 1;
      return {codes::unfilled_bits,
              concat("its largest value, ", Index(peak), ", fills only ", used, " of its ",
                     8 * raster_.type.size, " bits, so the image reads as ",
                     raster_.inverted ? "light" : "dark", " and faint; if white is ", top,
                     ", give that range"),
              {concat("0,", top)}};
    }
    if (peak >= full / 100) return {};
    return survey_.advice(concat("it is almost black: its values span ", survey_.low, " to ",
                                 survey_.high, ", where white is ", full, "; "),
                          codes::almost_black);
  }

  Notice doubt_about_grey() const {
    if (may_be_srgb() && !srgb_ && raster_.type.size == 1)
      return {codes::linear_colours,
              "its colours were read as linear light, but bytes are often sRGB; say which"};
    if (!raster_.has_colour() || options_.colour || options_.light) return {};
    // Steps of the golden ratio keep time with no pattern.
    const Index pixels = raster_.rows * raster_.cols;
    const Index count = std::min<Index>(pixels, 4096);
    const io::Range scale = raster_.full_scale >= survey_.high && !options_.range
                                ? io::Range{0, raster_.full_scale}
                                : range_;
    std::vector<Rgba> samples;
    for (Index i = 0; i < count; ++i) {
      const double place = std::fmod(double(i) * 0.6180339887498949, 1.0);
      const Index at = count == pixels ? i : Index(place * double(pixels));
      Rgba value = raster_.pixel(at / raster_.cols, at % raster_.cols);
      const bool clear = value[3] < opaque_ / 2;
      for (double& level : value)
        level = clear ? options_.background : (level - scale.black) / (scale.white - scale.black);
      samples.push_back(value);
    }
    return doubt_about_colours(samples);
  }

  /// A figure is lost if much of its outline has the grey of the background.
  Notice doubt_about_background() const {
    Index outline = 0;
    Index lost = 0;
    bool visible = false;
    bool clear = false;
    for (Index row = 0; raster_.has_alpha() && row < raster_.rows; ++row) {
      for (Index col = 0; col < raster_.cols; ++col) {
        const Rgba here = levels(row, col);
        const bool blends_in = std::abs(luma(here) - options_.background) < 0.03;
        visible = visible || (here[3] > 0.01 && !blends_in);
        clear = clear || here[3] < 0.99;
        for (const Pixel before : {Pixel{row - 1, col}, Pixel{row, col - 1}}) {
          if (before.row < 0 || before.col < 0) continue;
          if ((raster_.pixel(before.row, before.col)[3] < opaque_ / 2) == (here[3] < 0.5)) continue;
          ++outline;
          const double figure = luma(here[3] < 0.5 ? levels(before.row, before.col) : here);
          lost += std::abs(figure - options_.background) < 0.03 ? 1 : 0;
        }
      }
    }
    if (!clear || (visible && 4 * lost <= outline)) return {};
    return {
        codes::hidden_figure,
        concat(visible ? "part of the figure" : "the figure", " vanishes into the background of ",
               options_.background, " that shows through its transparent pixels; choose another")};
  }

  const Raster& raster_;
  const io::ReadOptions& options_;
  ValueSurvey survey_;
  io::Range range_;
  double opaque_ = 1;
  bool plain_ = false;
  bool chromatic_ = false;
  bool srgb_ = false;
};

}  // namespace percept::inline PERCEPT_ABI::detail
