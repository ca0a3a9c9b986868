// From the pixels of a drawn figure, grey or coloured, to what is ink and what is ground.
#pragma once

#include <percept/figures/detail/planes.hpp>
#include <percept/figures/detail/regions.hpp>
#include <utility>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
double widest_range(const Planes<T>& planes) {
  double range = 0;
  for (const Image<T>& plane : planes)
    range = std::max(range, double(plane.maxCoeff() - plane.minCoeff()));
  return range;
}

struct Box {
  Index top, left, rows, cols;
};

using Rgb = std::array<double, 3>;

/// The colour of a row or column, if nine tenths of it have one.
template <Real T>
std::optional<Rgb> plain_colour(const Planes<T>& planes, Box line, double tolerance) {
  constexpr Index count = 64;
  Rgb colour{};
  std::array<double, count> values{};
  for (std::size_t k = 0; k < planes.size(); ++k) {
    for (Index i = 0; double& value : values) {
      value = planes[k](line.top + (2 * i + 1) * line.rows / (2 * count),
                        line.left + (2 * i + 1) * line.cols / (2 * count));
      ++i;
    }
    std::nth_element(values.begin(), values.begin() + count / 2, values.end());
    colour[k] = values[count / 2];
    const auto odd = [&](double value) { return std::abs(value - colour[k]) > tolerance; };
    if (std::count_if(values.begin(), values.end(), odd) > count / 10) return std::nullopt;
  }
  return colour;
}

/// What lies inside any border. Plain lines are peeled from the four sides in turn, to a sixth of
/// the way in, and a side's border ends where their colour last changes.
template <Real T>
Box inside_border(const Planes<T>& planes) {
  const Index rows = planes[0].rows();
  const Index cols = planes[0].cols();
  const double range = widest_range(planes);
  std::array<std::vector<Rgb>, 4> peeled;  // Top, left, bottom, right.
  std::array<Index, 4> border{};
  for (bool peeling = true; std::exchange(peeling, false);) {
    for (std::size_t side = 0; side < 4; ++side) {
      const bool is_row = side % 2 == 0;
      const Index depth = std::ssize(peeled[side]);
      if (depth >= (is_row ? rows : cols) / 6) continue;
      Box line{std::ssize(peeled[0]), std::ssize(peeled[1]), 1, 1};
      if (is_row) line.cols = cols - line.left - std::ssize(peeled[3]);
      if (!is_row) line.rows = rows - line.top - std::ssize(peeled[2]);
      if (side == 2) line.top = rows - 1 - depth;
      if (side == 3) line.left = cols - 1 - depth;
      const std::optional<Rgb> colour = plain_colour(planes, line, range / 8);
      if (!colour) continue;
      peeled[side].push_back(*colour);
      peeling = true;
      // Two lines back, since resampling spreads the step.
      const Rgb& before = peeled[side][std::size_t(std::max<Index>(depth - 2, 0))];
      for (std::size_t k = 0; k < 3; ++k) {
        if (std::abs((*colour)[k] - before[k]) > range / 16) border[side] = depth;
      }
    }
  }
  return {border[0], border[1], rows - border[0] - border[2], cols - border[1] - border[3]};
}

/// How far each pixel is from the colour of the ground at the edge of `box`, in the channel where
/// they differ most.
template <Real T>
Image<T> ink_contrast(const Planes<T>& planes, Box box) {
  Image<T> contrast = Image<T>::Zero(planes[0].rows(), planes[0].cols());
  for (const Image<T>& plane : planes) {
    const T ground = ground_level<T>(plane.block(box.top, box.left, box.rows, box.cols));
    contrast = contrast.max((plane - ground).abs());
  }
  return contrast;
}

/// The crests of lines up to 5 pixels wide that rise `height` above both their sides.
template <Real T>
std::vector<Index> crests(const Image<T>& contrast, T height, T threshold) {
  std::vector<Index> found;
  const Index cols = contrast.cols();
  for (Index row = 3; row + 3 < contrast.rows(); ++row) {
    for (Index p = row * cols + 3; p < (row + 1) * cols - 3; ++p) {
      const T* const at = contrast.data() + p;
      if (*at <= height) continue;
      const auto falls = [&](Index step) {
        return *at - std::min(at[2 * step], at[3 * step]) > height && *at >= at[step];
      };
      const auto crest = [&](Index step) { return falls(step) && falls(-step); };
      // A wide line needs the diagonals; on a strong one they would find its blurred edges.
      const auto pale = [&] { return std::max({at[-1], at[1], at[-cols], at[cols]}) <= threshold; };
      if (crest(1) || crest(cols) || (pale() && (crest(cols - 1) || crest(cols + 1))))
        found.push_back(p);
    }
  }
  return found;
}

/// Adds to `ink` the lines that are too thin or pale for its `threshold`, joined side to side so
/// that a ring encloses its gap. Short crests are noise. Returns whether anything was added.
template <Real T>
bool add_thin_lines(const Image<T>& contrast, T threshold, Image<bool>& ink) {
  constexpr std::size_t shortest = 32;
  const Index cols = contrast.cols();
  const std::vector<Index> seeds = crests(contrast, contrast.maxCoeff() / 8, threshold);
  enum class Crest : char { none, waiting, taken };
  std::vector<Crest> state(std::size_t(contrast.size()), Crest::none);
  const auto crest = [&](Index p) -> Crest& { return state[std::size_t(p)]; };
  for (const Index p : seeds) crest(p) = Crest::waiting;
  bool added = false;
  for (const Index seed : seeds) {
    if (std::exchange(crest(seed), Crest::taken) != Crest::waiting) continue;
    std::vector<Index> line{seed};
    for (std::size_t i = 0; i < line.size(); ++i) {
      for (Index n = 0; n < 9; ++n) {
        const Index next = line[i] + (n / 3 - 1) * cols + n % 3 - 1;
        if (crest(next) != Crest::waiting) continue;
        crest(next) = Crest::taken;
        line.push_back(next);
      }
    }
    if (line.size() < shortest) continue;
    for (const Index p : line) {
      if (contrast(p) > threshold) continue;
      // The whole width of the line, which may have two crests.
      for (const Index q : {p, p - 1, p + 1, p - cols, p + cols})
        ink(q) = ink(q) || contrast(q) > T(0.75) * contrast(p);
      added = true;
    }
    for (const Index p : line) {
      for (const Index step : {-1, 1}) {
        if (crest(p + cols + step) == Crest::none || ink(p + step) || ink(p + cols)) continue;
        ink(contrast(p + step) > contrast(p + cols) ? p + step : p + cols) = added = true;
      }
    }
  }
  return added;
}

}  // namespace percept::inline PERCEPT_ABI::detail
