// What both readings of a figure share: its noise, its ground, its threshold and its regions.
#pragma once

#include <algorithm>
#include <percept/figures/unit_options.hpp>
#include <percept/transforms/gaussian.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// The deviation of white noise, from the median of a difference that ignores flat areas and ramps.
template <Real T>
double noise_level(const Image<T>& image) {
  std::vector<T> sizes;
  const Index step = image.rows() / 64 + 1;
  for (Index y = 1; y < image.rows(); y += step) {
    for (Index x = 1; x < image.cols(); x += 2)
      sizes.push_back(
          std::abs(image(y, x) - image(y, x - 1) - image(y - 1, x) + image(y - 1, x - 1)));
  }
  if (sizes.empty()) return 0;
  const auto middle = sizes.begin() + std::ssize(sizes) / 2;
  std::nth_element(sizes.begin(), middle, sizes.end());
  return *middle / (2 * 0.6745);
}

/// The median of the frame.
template <Real T>
T ground_level(const Image<T>& image) {
  Vector<T> frame(2 * (image.rows() + image.cols()));
  frame << image.matrix().col(0), image.matrix().col(image.cols() - 1),
      image.matrix().row(0).transpose(), image.matrix().row(image.rows() - 1).transpose();
  std::nth_element(frame.begin(), frame.begin() + frame.size() / 2, frame.end());
  return frame[frame.size() / 2];
}

/// The lowest `contrast` with the ground that a flat shape has, or the highest of all if none is
/// flat.
template <Real T>
T faintest_shape(const Image<T>& contrast) {
  constexpr Index bins = 16;
  const T top = contrast.maxCoeff();
  const T step = top / bins;
  Eigen::Array<double, bins + 1, 1> counts = Eigen::Array<double, bins + 1, 1>::Zero();
  auto sums = counts;
  for (Index y = 2; top > 0 && y + 2 < contrast.rows(); y += 2) {
    for (Index x = 2; x + 2 < contrast.cols(); x += 2) {
      const T here = contrast(y, x);
      const auto [low, high] = std::minmax(
          {contrast(y - 2, x), contrast(y + 2, x), contrast(y, x - 2), contrast(y, x + 2), here});
      if (high - low > step) continue;
      const auto bin = std::min(Index(here / step), bins);
      ++counts[bin];
      sums[bin] += here;
    }
  }
  // Uneven lighting also makes flat pixels, but leaves no gap between them and the ground.
  for (Index bin = 2; bin <= bins; ++bin) {
    if (counts[bin] > std::max({12.0, counts.tail(bins - 1).sum() / 50, 4 * counts[bin / 2]}))
      return T(sums[bin] / counts[bin]);
  }
  return top;
}

/// Horizontal runs of one polarity, joined into regions by union-find.
class Regions {
 public:
  struct Run {
    Index row, first, end;
    bool side;
  };

  explicit Regions(const Image<bool>& sides) {
    std::size_t above = 0;
    for (Index row = 0; row < sides.rows(); ++row) {
      const bool* const line = &sides(row, 0);
      for (Index first = 0; first < sides.cols(); first = runs.back().end) {
        const Index end = std::find(line + first, line + sides.cols(), !line[first]) - line;
        parent_.push_back(runs.size());
        runs.push_back({row, first, end, line[first]});
        if (row == 0) continue;
        while (runs[above].row < row - 1 || runs[above].end <= first) ++above;
        for (std::size_t i = above; runs[i].row < row && runs[i].first < end; ++i) {
          if (runs[i].side == line[first]) parent_[root(runs.size() - 1)] = root(i);
        }
      }
    }
    area.resize(runs.size());
    framed.resize(runs.size());
    for (std::size_t i = 0; i < runs.size(); ++i) {
      const auto& [row, first, end, polarity] = runs[i];
      area[root(i)] += end - first;
      if (row == 0 || row == sides.rows() - 1 || first == 0 || end == sides.cols())
        framed[root(i)] = true;
    }
  }

  std::size_t root(std::size_t run) {
    while (parent_[run] != run) run = parent_[run] = parent_[parent_[run]];
    return run;
  }

  std::vector<Run> runs;
  std::vector<Index> area;   ///< By root; 0 for other runs.
  std::vector<bool> framed;  ///< By root.

 private:
  std::vector<std::size_t> parent_;
};

/// Checks `options`, and gives the blur for noise of this share of the image's range.
inline double unit_smoothing(const UnitOptions& options, double noise) {
  require_at_least("min_area", options.min_area, 1);
  require_within("threshold", options.threshold.value_or(0), -1e30, 1e30);
  const double smoothing =
      options.smoothing.value_or(noise < 0.02 ? 0 : std::clamp(15 * noise, 1.0, 3.0));
  require_within("smoothing", smoothing, 0, max_sigma);
  return smoothing;
}

/// Gives each region under `min_area` to the other side, and returns the regions that remain.
inline Regions regions_without_specks(Image<bool>& side, Index min_area) {
  Regions regions(side);
  bool specks = false;
  for (std::size_t i = 0; i < regions.runs.size(); ++i) {
    const auto& run = regions.runs[i];
    if (regions.area[regions.root(i)] >= min_area) continue;
    side.row(run.row).segment(run.first, run.end - run.first) = !run.side;
    specks = true;
  }
  if (specks) regions = Regions(side);
  return regions;
}

}  // namespace percept::inline PERCEPT_ABI::detail
