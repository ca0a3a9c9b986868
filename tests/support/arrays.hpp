// Seeded inputs, and the distances that the tests measure.
#pragma once

#include <limits>
#include <percept/core/random.hpp>
#include <percept/core/volume.hpp>

namespace support {

using percept::Image;
using percept::Index;
using percept::Volume;

template <percept::Real T>
Image<T> random_image(Index rows, Index cols, std::uint64_t seed = 1) {
  percept::Random random(seed);
  Image<T> image(rows, cols);
  for (T& value : image.template reshaped<Eigen::RowMajor>()) value = T(random.uniform());
  return image;
}

template <percept::Real T>
Volume<T> random_volume(percept::Shape shape, std::uint64_t seed = 1) {
  Volume<T> volume(shape);
  volume.values() = random_image<T>(shape.channels, shape.pixels(), seed);
  return volume;
}

/// Largest absolute difference: infinite if the shapes differ, NaN if either side holds one.
template <class A, class B>
double max_error(const Eigen::DenseBase<A>& a, const Eigen::DenseBase<B>& b) {
  if (a.rows() != b.rows() || a.cols() != b.cols()) return std::numeric_limits<double>::infinity();
  return (a.derived().array().template cast<double>() - b.derived().array().template cast<double>())
      .abs()
      .template maxCoeff<Eigen::PropagateNaN>();
}

/// The tolerance that suits the scalar type.
template <percept::Real T>
constexpr double tolerance(double for_float, double for_double) {
  return std::same_as<T, float> ? for_float : for_double;
}

}  // namespace support
