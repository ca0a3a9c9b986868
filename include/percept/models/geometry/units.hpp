/// \file
/// Perceptual units: the 4-connected regions, dark and light alike, of a thresholded image.
#pragma once

#include <numeric>
#include <percept/transforms/gaussian.hpp>

namespace percept {

/// Options of perceptual_units().
struct UnitOptions {
  std::optional<double>
      threshold{};  ///< By default, halfway between the darkest and lightest pixel.
  /// Blur before thresholding, in pixels. By default none, or 1 to 3 if the image is noisy.
  std::optional<double> smoothing{};
  Index min_area = 9;  ///< Smaller specks join what surrounds them.
};

/// The units of an image.
struct Units {
  Mask labels;              ///< From 1 up; 0 for regions that touch the frame.
  std::vector<Index> area;  ///< For each label, in pixels.
  std::vector<char> light;  ///< For each label, whether it is above the threshold.
  Index cut = 0;            ///< Shapes that were left out because the frame cuts them.

  /// The number of units.
  Index count() const { return std::ssize(area) - 1; }
};

namespace detail {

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

/// Horizontal runs of one polarity, joined into regions by union-find.
class Regions {
 public:
  struct Run {
    Index row, first, end;
    bool light;
  };

  explicit Regions(const Image<bool>& light) {
    std::size_t above = 0;
    for (Index row = 0; row < light.rows(); ++row) {
      const bool* const line = &light(row, 0);
      for (Index first = 0; first < light.cols(); first = runs.back().end) {
        const Index end = std::find(line + first, line + light.cols(), !line[first]) - line;
        parent_.push_back(runs.size());
        runs.push_back({row, first, end, line[first]});
        if (row == 0) continue;
        while (runs[above].row < row - 1 || runs[above].end <= first) ++above;
        for (std::size_t i = above; runs[i].row < row && runs[i].first < end; ++i) {
          if (runs[i].light == line[first]) parent_[root(runs.size() - 1)] = root(i);
        }
      }
    }
    area.resize(runs.size());
    framed.resize(runs.size());
    for (std::size_t i = 0; i < runs.size(); ++i) {
      const auto& [row, first, end, polarity] = runs[i];
      area[root(i)] += end - first;
      if (row == 0 || row == light.rows() - 1 || first == 0 || end == light.cols())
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

}  // namespace detail

/// The filled shapes in `image`, and the gaps that they enclose.
template <ImageLike E, Real T = ScalarOf<E>>
Units perceptual_units(const E& image, const UnitOptions& options = {}) {
  Image<T> values = detail::checked_image(image);
  detail::require_at_least("min_area", options.min_area, 1);
  detail::require_within("threshold", options.threshold.value_or(0), -1e30, 1e30);
  const double span = values.maxCoeff() - values.minCoeff();
  const double noise = span > 0 ? detail::noise_level(values) / span : 0;
  const double smoothing =
      options.smoothing.value_or(noise < 0.02 ? 0 : std::clamp(15 * noise, 1.0, 3.0));
  detail::require_within("smoothing", smoothing, 0, detail::max_sigma);
  if (smoothing > 0) values = gaussian_blur(values, {.sigma = smoothing, .border = Border::mirror});
  Image<bool> light =
      values > T(options.threshold.value_or((values.minCoeff() + values.maxCoeff()) / 2));

  detail::Regions regions(light);
  bool specks = false;
  for (std::size_t i = 0; i < regions.runs.size(); ++i) {
    const auto& run = regions.runs[i];
    if (regions.area[regions.root(i)] >= options.min_area) continue;
    light.row(run.row).segment(run.first, run.end - run.first) = !run.light;
    specks = true;
  }
  if (specks) regions = detail::Regions(light);

  // Of the regions at the frame, all but the ground are cut shapes.
  Units units{Mask::Zero(values.rows(), values.cols()), {0}, {0}, -1};
  std::vector<int> label(regions.runs.size());
  for (std::size_t i = 0; i < regions.runs.size(); ++i) {
    const auto& run = regions.runs[i];
    const std::size_t root = regions.root(i);
    if (regions.framed[root]) {
      units.cut += root == i ? 1 : 0;
      continue;
    }
    if (label[root] == 0) {
      label[root] = int(units.area.size());
      units.area.push_back(regions.area[root]);
      units.light.push_back(char(run.light));
    }
    units.labels.row(run.row).segment(run.first, run.end - run.first) = label[root];
  }
  return units;
}

}  // namespace percept
