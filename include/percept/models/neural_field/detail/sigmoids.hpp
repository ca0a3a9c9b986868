// The two sigmoids of Bertalmio et al. (2020), and a user's own.
#pragma once

#include <percept/core/concepts.hpp>
#include <percept/core/detail/polynomial.hpp>
#include <percept/fast/field/response.hpp>

namespace percept::inline PERCEPT_ABI::detail {

inline void require_slope(double slope) { require_within("slope", slope, 1e-3, max_slope); }

/// s(r) = clamp(slope r, -1, 1)
template <ImageLike E>
auto clamp_sigmoid(const E& r, double slope) {
  using T = ScalarOf<E>;
  return (T(slope) * r).max(T(-1)).min(T(1));
}

/// The authors' polynomial, which is for a slope of 5, at r slope / 5. It reverses beyond 1, so for
/// a steeper slope it is held level there, and fitted again on [-1, 1] by least squares.
[[gnu::cold]] inline Polynomial sigmoid_polynomial(double slope) {
  constexpr Polynomial authors{0, 3.7891, 0, -11.013, 0, 15.836, 0, -7.7456, 0};
  Polynomial fit{};
  if (slope <= 5) {
    for (std::size_t n = 1; n < fit.size(); n += 2) fit[n] = authors[n] * std::pow(slope / 5, n);
    return fit;
  }
  static constexpr Polynomial legendre[]{{0, 1},
                                         {0, -1.5, 0, 2.5},
                                         {0, 1.875, 0, -8.75, 0, 7.875},
                                         {0, -2.1875, 0, 19.6875, 0, -43.3125, 0, 26.8125}};
  constexpr int samples = 4000;
  for (int k = 0; k < 4; ++k) {
    double share = 0;
    for (int i = 0; i < samples; ++i) {
      const double r = (i + 0.5) / samples;
      share += evaluate(authors, std::min(r * slope / 5, 1.0)) * evaluate(legendre[k], r);
    }
    for (std::size_t n = 0; n < fit.size(); ++n)
      fit[n] += share * (4 * k + 3) / samples * legendre[k][n];
  }
  return fit;
}

/// A user's function, which need not be copyable.
template <ScalarFunction S>
class SharedFunction {
 public:
  explicit SharedFunction(S s) : s_(std::make_shared<const S>(std::move(s))) {}

  template <Real T>
  double operator()(T r) const {
    return static_cast<double>(std::invoke(*s_, r));
  }

 private:
  std::shared_ptr<const S> s_;
};

template <Real T, ScalarFunction S>
Response response_of(const SharedFunction<S>& s) {
  return measured_response([s](double r) { return s(T(r)); });
}

}  // namespace percept::inline PERCEPT_ABI::detail
