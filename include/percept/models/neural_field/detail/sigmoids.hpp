// The two sigmoids of Bertalmio et al. (2020).
#pragma once

#include <array>
#include <percept/core/image.hpp>

namespace percept::inline PERCEPT_ABI::detail {

inline constexpr double sigmoid_slope = 5;

/// s(r) = clamp(5 r, -1, 1)
template <ImageLike E>
auto clamp_sigmoid(const E& r) {
  using T = ScalarOf<E>;
  return (T(sigmoid_slope) * r).max(T(-1)).min(T(1));
}

/// Coefficients of r^0 .. r^8.
using Polynomial = std::array<double, 9>;

/// The authors' fit to s on [-1, 1].
inline constexpr Polynomial sigmoid_polynomial{0, 3.7891, 0, -11.013, 0, 15.836, 0, -7.7456, 0};

constexpr Polynomial antiderivative(const Polynomial& p) {
  Polynomial result{};
  for (std::size_t i = 1; i < p.size(); ++i) result[i] = p[i - 1] / double(i);
  return result;
}

}  // namespace percept::inline PERCEPT_ABI::detail
