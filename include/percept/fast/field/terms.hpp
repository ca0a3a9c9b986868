// The terms that FusedExpansion smooths for a polynomial sigmoid.
#pragma once

#include <percept/fast/simd.hpp>
#include <span>

namespace percept::inline PERCEPT_ABI::detail {

/// The sum over q of w(p, q) P(a(p) - a(q)), exactly, by the binomial theorem. P is odd or even, as
/// its degree is. The weights are taken to sum to 1, so that the zeroth power needs no smoothing;
/// unless it is `Weighted`, which counts each q by its own factor.
template <Real T, Index Degree, bool Weighted = false>
class PolynomialTerms {
 public:
  static constexpr Index count = Weighted ? Degree + 1 : Degree;

  /// Powers are taken about `centre`, which limits cancellation. `factors` are laid out as `field`
  /// is; with none, each is 1.
  PolynomialTerms(std::span<const double> p, T centre, const T* field = nullptr,
                  const T* factors = nullptr)
      : centre_(centre), field_(field), factors_(factors) {
    for (Index n = 0; n <= Degree; ++n) {
      double binomial = 1;
      for (Index j = 0; j <= n; ++j) {
        weights_[n - j][j] = T(p[std::size_t(n)] * binomial);
        binomial *= -double(n - j) / double(j + 1);
      }
    }
  }

  template <class P>
  void emit(const T* a, P* terms) const {
    const P b = simd::psub(simd::ploadu<P>(a), simd::pset1<P>(centre_));
    terms[0] = b;
    if constexpr (Weighted)
      terms[0] = factors_ ? simd::ploadu<P>(factors_ + (a - field_)) : simd::pset1<P>(T(1));
#pragma GCC unroll 16
    for (Index j = 1; j < count; ++j) terms[j] = simd::pmul(terms[j - 1], b);
  }

  template <class P>
  P gather(P a, const P* terms) const {
    const P b = simd::psub(a, simd::pset1<P>(centre_));
    P sum = simd::pset1<P>(T(0));
#pragma GCC unroll 16
    for (Index i = Degree; i >= 0; --i) {
      P coefficient = simd::pset1<P>(Weighted ? T(0) : weights_[i][0]);
#pragma GCC unroll 16
      for (Index j = Degree - i; j >= lowest; j -= 2) {
        coefficient = simd::pmadd(simd::pset1<P>(weights_[i][j]), terms[j - lowest], coefficient);
      }
      sum = simd::pmadd(sum, b, coefficient);
    }
    return sum;
  }

 private:
  static constexpr Index lowest = Weighted ? 0 : 1;  ///< Of the powers that are smoothed.

  T centre_;
  const T *field_, *factors_;
  T weights_[9][9]{};  ///< Of a(p)^i a(q)^j.
};

}  // namespace percept::inline PERCEPT_ABI::detail
