// The definitions of cosine_fit.hpp.
#pragma once

#include <numbers>
#include <numeric>
#include <percept/fast/filters/cosine_fit.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// The amplitudes of the rows of `basis` that best give `rest`, by modified Gram-Schmidt, scaled so
/// that the taps sum to 1.
inline Eigen::ArrayXd fit_taps(Image<double> basis, Eigen::ArrayXd rest) {
  const Index count = basis.rows();
  const Index length = basis.cols();
  Image<double> shares(count, count + 1);  // Of each orthogonal row, in later rows and in `rest`.
  for (Index m = 0; m < count; ++m) {
    const double* const row = &basis(m, 0);
    const auto overlap = [&](const double* other) {
      return std::inner_product(row, row + length, other, 0.0);
    };
    const double norm = overlap(row);
    for (Index later = m + 1; later <= count; ++later) {
      double* const other = later == count ? rest.data() : &basis(later, 0);
      const double share = shares(m, later) = overlap(other) / norm;
      for (Index i = 0; i < length; ++i) other[i] -= share * row[i];
    }
  }
  const double sum = 1 - std::accumulate(rest.data(), rest.data() + length, 0.0);
  Eigen::ArrayXd amplitudes(count);
  for (Index m = count - 1; m >= 0; --m) {
    amplitudes[m] = shares(m, count) / sum;
    for (Index later = m + 1; later < count; ++later)
      amplitudes[m] -= shares(m, later) * amplitudes[later];
  }
  return amplitudes;
}

/// Frequency m of `count`, at the period for which aliasing and the terms left out would cause
/// equal errors.
inline double free_frequency(double sigma, Index radius, Index m, Index count) {
  const double reach = double(radius) / sigma;
  const double half =
      sigma * (reach + std::sqrt(reach * reach + 8 * std::numbers::pi * (double(count) + 0.5))) / 4;
  return (double(m) + 0.5) * std::numbers::pi / half;
}

/// Root m of cos(w (r + 1)) = c cos(w r). With c the Gaussian's own ratio there, its series in
/// these cosines converges fast; a slope 2.5% steeper lessens what six of them leave out.
inline double tied_frequency(double sigma, Index radius, Index m) {
  const double edge = double(radius) + 0.5;
  const double fall = std::tanh(1.025 * edge / (2 * sigma * sigma));  // (1 - c) / (1 + c)
  double w = (double(m) + 0.5) * std::numbers::pi / edge;
  for (int i = 0; i < 12; ++i)
    w = (double(m) * std::numbers::pi + std::atan(fall / std::tan(w / 2))) / edge;
  return w;
}

[[gnu::cold]] PERCEPT_INLINE CosineFit::CosineFit(double sigma, Index radius, Index size,
                                                  Border border, Index count, bool tied)
    : terms(count, 3) {
  Image<double> waves(count, 2 * radius + 1);
  Eigen::ArrayXd frequencies(count);
  for (Index m = 0; m < count; ++m) {
    frequencies[m] =
        tied ? tied_frequency(sigma, radius, m) : free_frequency(sigma, radius, m, count);
    for (Index d = 0; d <= radius; ++d)
      waves(m, radius - d) = waves(m, radius + d) = std::cos(frequencies[m] * double(d));
  }
  const Eigen::ArrayXd amplitudes = fit_taps(waves, gaussian_taps(sigma, radius));
  for (Index m = 0; m < count; ++m) {
    const double edge = amplitudes[m] * waves(m, 0);
    const double beyond = amplitudes[m] * std::cos(frequencies[m] * double(radius + 1));
    terms(m, 0) = -4 * std::pow(std::sin(frequencies[m] / 2), 2);
    terms(m, 1) = edge;
    terms(m, 2) = edge - beyond;
    Eigen::ArrayXd taps = zero_row(0, 2 * radius + 3).weights;
    for (Index i = 0; i < waves.cols(); ++i) taps[i + 1] = amplitudes[m] * waves(m, i);
    stencils.emplace_back(taps, size, border);  // F(n)
    for (Index i = 0; i < waves.cols(); ++i) taps[i] -= amplitudes[m] * waves(m, i);
    stencils.emplace_back(taps, size, border);  // F(n) - F(n-1)
  }
}

}  // namespace percept::inline PERCEPT_ABI::detail
