// Kernels and the vernier task of Zucker & Hummel, for the paper program and the tests.
#pragma once

#include <percept/core/measures.hpp>
#include <percept/models/scale_space.hpp>

namespace zucker {

using namespace percept;

/// Large enough that the grid's kernels are the continuous ones to three digits.
inline constexpr double wide_time = 200;

/// From the centre outwards, relative to the centre: the 1D deblurring kernel, or with `field`
/// the 2D receptive field that it makes of a Laplacian of a Gaussian.
inline Eigen::ArrayXd kernel_profile(Index order, bool field) {
  constexpr Index radius = 170;
  Image<double> image = Image<double>::Zero(field ? 2 * radius + 1 : 1, 2 * radius + 1);
  image(image.rows() / 2, radius) = 1;
  if (field) image = laplacian_of_gaussian(image, std::sqrt(2 * wide_time));
  const Eigen::ArrayXd profile =
      deblur(image, {wide_time, order}).row(image.rows() / 2).tail(radius + 1);
  return profile / profile[0];
}

/// The extremes of `profile` after its centre.
inline std::vector<double> side_lobes(const Eigen::ArrayXd& profile) {
  std::vector<double> lobes;
  for (Index i = 1; i + 1 < profile.size(); ++i) {
    const bool turns = (profile[i] - profile[i - 1]) * (profile[i + 1] - profile[i]) < 0;
    if (turns && std::abs(profile[i]) > 1e-6) lobes.push_back(profile[i]);
  }
  return lobes;
}

/// A bright line whose lower half is `offset` pixels to the right.
inline Image<double> vernier(double offset) {
  return Image<double>::NullaryExpr(64, 64, [=](Index y, Index x) {
    return std::exp(-0.5 * std::pow(double(x) - 31.8 - (y < 32 ? 0 : offset), 2));
  });
}

/// The offset between the peaks of the two halves, each located by a parabola.
inline double read_offset(const Image<double>& image) {
  const auto peak = [&](Index first) {
    const Vector<double> line = row_profile(image, first, 16);
    Index x = 0;
    line.segment(1, 62).maxCoeff(&x);
    return double(x) + (line[x] - line[x + 2]) / (2 * (line[x] - 2 * line[x + 1] + line[x + 2]));
  };
  return peak(40) - peak(8);
}

/// The offset at which d' is 1 under 30% noise, from `trials` at each of two offsets.
inline double vernier_threshold(std::optional<Index> order, Index trials) {
  constexpr double probe = 0.1;
  Eigen::ArrayX2d read(trials, 2);
  parallel_for(read.size(), [&](Index i) {
    const ScaleSpace model({.order = order, .seed = std::uint64_t(i)}, NoisyChannel(0.3));
    read(i) = read_offset(model(vernier(i < trials ? 0 : probe)).percept);
  });
  const auto means = read.colwise().mean().eval();
  return probe * std::sqrt((read.rowwise() - means).square().sum() / double(2 * trials - 2)) /
         (means[1] - means[0]);
}

}  // namespace zucker
