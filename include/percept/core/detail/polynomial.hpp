// Polynomials of low degree.
#pragma once

#include <array>
#include <percept/core/detail/abi.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Coefficients of r^0 .. r^8.
using Polynomial = std::array<double, 9>;

constexpr double evaluate(const Polynomial& p, double r) {
  double sum = 0;
  for (std::size_t n = p.size(); n-- > 0;) sum = sum * r + p[n];
  return sum;
}

constexpr Polynomial derivative(const Polynomial& p) {
  Polynomial result{};
  for (std::size_t n = 1; n < p.size(); ++n) result[n - 1] = p[n] * double(n);
  return result;
}

/// The one that is 0 at 0. `p` must be below the eighth degree.
constexpr Polynomial antiderivative(const Polynomial& p) {
  Polynomial result{};
  for (std::size_t n = 1; n < p.size(); ++n) result[n] = p[n - 1] / double(n);
  return result;
}

}  // namespace percept::inline PERCEPT_ABI::detail
