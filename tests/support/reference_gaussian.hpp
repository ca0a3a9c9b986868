// The Gaussian as its definition reads: one tap at a time, in double.
#pragma once

#include <cmath>
#include <percept/transforms/gaussian.hpp>

namespace support {

/// The matrix of a Gaussian along one axis. The border is found by walking, not by arithmetic.
inline Eigen::MatrixXd gaussian_matrix(Eigen::Index size, double sigma, percept::Border border,
                                       percept::GaussianRadius rule) {
  using Eigen::Index;
  using enum percept::Border;
  if (sigma == 0) return Eigen::MatrixXd::Identity(size, size);
  const auto radius = Index(rule == percept::GaussianRadius::two_sigma ? 2 * std::ceil(sigma)
                                                                       : std::ceil(4 * sigma));
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(size, size);
  double total = 0;
  for (Index d = -radius; d <= radius; ++d) {
    const double weight = std::exp(-double(d * d) / (2 * sigma * sigma));
    total += weight;
    for (Index i = 0; i < size; ++i) {
      Index j = i + d;
      while ((j < 0 || j >= size) && border != zero) {
        if (border == replicate) j = j < 0 ? 0 : size - 1;
        if (border == periodic) j += j < 0 ? size : -size;
        if (border == mirror) j = j < 0 ? -1 - j : 2 * size - 1 - j;
      }
      if (j >= 0 && j < size) matrix(i, j) += weight;
    }
  }
  return matrix / total;
}

/// The weights w(p, q) of a GaussianKernel, by axis.
struct ReferenceGaussian {
  Eigen::MatrixXd channels, rows, cols;

  ReferenceGaussian(const percept::GaussianOptions& o, percept::Shape shape)
      : channels(gaussian_matrix(
            shape.channels,
            o.channel_sigma.value_or(o.sigma * double(shape.channels) / double(shape.rows)),
            o.channel_border, o.radius)),
        rows(gaussian_matrix(shape.rows, o.sigma, o.border, o.radius)),
        cols(gaussian_matrix(shape.cols, o.sigma, o.border, o.radius)) {}

  template <percept::Real T>
  void smooth(percept::Volume<T>& field) const {
    for (Eigen::Index k = 0; k < field.channels(); ++k) {
      const Eigen::MatrixXd plane = field.plane(k).template cast<double>();
      field.plane(k) = Eigen::MatrixXd(rows * plane * cols.transpose()).cast<T>();
    }
    const Eigen::MatrixXd values = field.values().template cast<double>();
    field.values() = Eigen::MatrixXd(channels * values).cast<T>();
  }
};

}  // namespace support
