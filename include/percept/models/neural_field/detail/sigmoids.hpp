// The two sigmoids of Bertalmio et al. (2020).
#pragma once

#include <array>
#include <percept/models/neural_field/detail/expansion.hpp>

namespace percept::detail {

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

/// The sum over q of w(p, q) P(a(p) - a(q)), exactly, by the binomial theorem. P is odd or even.
/// Where the weights sum to 1 everywhere, the zeroth power needs no smoothing: `Lowest` is then 1.
template <Real T, Index Degree, Index Lowest>
class PolynomialTerms {
 public:
  static constexpr Index count = Degree + 1 - Lowest;
  static constexpr bool smoothing_is_drive = false;

  /// Powers are taken about `centre`, which limits cancellation.
  PolynomialTerms(const Polynomial& p, T centre) : centre_(centre) {
    for (Index n = 0; n <= Degree; ++n) {
      double binomial = 1;
      for (Index j = 0; j <= n; ++j) {
        weights_[n - j][j] = T(p[std::size_t(n)] * binomial);
        binomial *= -double(n - j) / double(j + 1);
      }
    }
  }

  template <class P>
  void emit(P a, P* terms) const {
    const P b = simd::psub(a, simd::pset1<P>(centre_));
    terms[0] = Lowest == 0 ? simd::pset1<P>(T(1)) : b;
#pragma GCC unroll 16
    for (Index j = 1; j < count; ++j) terms[j] = simd::pmul(terms[j - 1], b);
  }

  template <class P>
  P gather(P a, const P* terms) const {
    const P b = simd::psub(a, simd::pset1<P>(centre_));
    P sum = simd::pset1<P>(T(0));
#pragma GCC unroll 16
    for (Index i = Degree; i >= 0; --i) {
      P coefficient = simd::pset1<P>(Lowest == 1 ? weights_[i][0] : T(0));
#pragma GCC unroll 16
      for (Index j = Degree - i; j >= Lowest; j -= 2) {
        coefficient = simd::pmadd(simd::pset1<P>(weights_[i][j]), terms[j - Lowest], coefficient);
      }
      sum = simd::pmadd(sum, b, coefficient);
    }
    return sum;
  }

 private:
  T centre_;
  T weights_[9][9]{};  ///< Of a(p)^i a(q)^j.
};

}  // namespace percept::detail
