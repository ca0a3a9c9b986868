// A field's lateral drive as its definition reads.
#pragma once

#include "support/arrays.hpp"
#include "support/reference_gaussian.hpp"

namespace support {

/// The sum over q of w(p, q) f(a(p), a(q)), at the element p of values().
template <percept::Real T>
double defining_sum(const ReferenceGaussian& w, const Volume<T>& a, Index p, const auto& f) {
  const Index k = p / a.shape().pixels();
  const Index y = p / a.cols() % a.rows();
  const Index x = p % a.cols();
  double sum = 0;
  for (Index c = 0; c < a.channels(); ++c) {
    for (Index row = 0; row < a.rows(); ++row) {
      const double weight = w.channels(k, c) * w.rows(y, row);
      for (Index col = 0; weight > 0 && col < a.cols(); ++col) {
        sum += weight * w.cols(x, col) * f(a(k, y, x), a(c, row, col));
      }
    }
  }
  return sum;
}

/// Errors of `interaction` at sampled elements, the corners among them.
template <percept::Real T>
Eigen::ArrayXd drive_errors(const auto& interaction, const percept::GaussianOptions& options,
                            const Volume<T>& a, const auto& f) {
  const Volume<T> fast = interaction.drive(percept::GaussianKernel(options), a);
  const ReferenceGaussian w(options, a.shape());
  percept::Random random(3);
  Eigen::ArrayXd errors(150);
  for (Index i = 0; i < errors.size(); ++i) {
    const Index p = i < 2 ? i * (a.values().size() - 1) : random.below(a.values().size());
    errors[i] = std::abs(fast.values()(p) - defining_sum(w, a, p, f));
  }
  return errors;
}

}  // namespace support
