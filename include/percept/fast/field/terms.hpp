// The terms that FusedExpansion smooths for a polynomial sigmoid.
#pragma once

#include <percept/fast/simd.hpp>
#include <span>

namespace percept::inline PERCEPT_ABI::detail {

/// The sum over q of w(p, q) P(a(p) - a(q)), exactly, by the binomial theorem. P is odd, and the
/// weights are taken to sum to 1, so that the zeroth power needs no smoothing.
template <Real T, Index Degree>
class PolynomialTerms {
 public:
  static constexpr Index count = Degree;

  /// Powers are taken about `centre`, which limits cancellation.
  PolynomialTerms(std::span<const double> p, T centre) : centre_(centre) {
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
    terms[0] = b;
#pragma GCC unroll 16
    for (Index j = 1; j < count; ++j) terms[j] = simd::pmul(terms[j - 1], b);
  }

  template <class P>
  P gather(P a, const P* terms) const {
    const P b = simd::psub(a, simd::pset1<P>(centre_));
    P sum = simd::pset1<P>(T(0));
#pragma GCC unroll 16
    for (Index i = Degree; i >= 0; --i) {
      P coefficient = simd::pset1<P>(weights_[i][0]);
#pragma GCC unroll 16
      for (Index j = Degree - i; j >= 1; j -= 2) {
        coefficient = simd::pmadd(simd::pset1<P>(weights_[i][j]), terms[j - 1], coefficient);
      }
      sum = simd::pmadd(sum, b, coefficient);
    }
    return sum;
  }

 private:
  T centre_;
  T weights_[9][9]{};  ///< Of a(p)^i a(q)^j.
};

}  // namespace percept::inline PERCEPT_ABI::detail
