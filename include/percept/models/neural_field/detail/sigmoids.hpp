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

/// The sum over q of w(p, q) P(a(p) - a(q)), exactly, by the binomial theorem. Powers are taken
/// about `centre`, which limits cancellation.
template <Real T>
class PolynomialTerms {
 public:
  /// A kernel whose weights sum to 1 everywhere needs no smoothing for the zeroth power.
  PolynomialTerms(const Polynomial& p, T centre, bool unit_sum)
      : centre_(centre), lowest_(unit_sum ? 1 : 0), degree_(p.back() == 0 ? 7 : 8) {
    for (Index n = 0; n <= degree_; ++n) {
      double binomial = 1;
      for (Index j = 0; j <= n; ++j) {
        reads_(j, n - j) = T(p[std::size_t(n)] * binomial);
        binomial *= -double(n - j) / double(j + 1);
      }
    }
  }

  Index count() const { return degree_ + 1 - lowest_; }

  void emit(Index term, const ImageLike auto& a, ImageLike auto&& out) const {
    const Index power = term + lowest_;
    for_pieces(a, [&](Index row, Index first, const Piece& b) {
      auto result = out.row(row).segment(first, b.size());
      result.setOnes();
      if (power % 2 == 1) result = b;
      for (Index j = 0; j < power / 2; ++j) result *= b.square();
    });
  }

  void gather(Index term, const ImageLike auto& a, const ImageLike auto& smoothed,
              ImageLike auto&& out) const {
    for_pieces(a, [&](Index row, Index first, const Piece& b) {
      auto result = out.row(row).segment(first, b.size());
      if (term == 0 && lowest_ == 0) result.setZero();
      if (term == 0 && lowest_ == 1) result = read(0, b);
      result += read(term + lowest_, b) * smoothed.row(row).segment(first, b.size());
    });
  }

 private:
  static constexpr Index piece = 512;
  using Piece = Eigen::Array<T, 1, Eigen::Dynamic, Eigen::RowMajor, 1, piece>;

  void for_pieces(const ImageLike auto& a, const auto& body) const {
    for (Index row = 0; row < a.rows(); ++row) {
      for (Index first = 0; first < a.cols(); first += piece) {
        body(row, first, a.row(row).segment(first, std::min(piece, a.cols() - first)) - centre_);
      }
    }
  }

  // The sigmoid is odd and its integral even, so every other coefficient is zero.
  auto read(Index j, const Piece& b) const {
    const Index odd = (degree_ - j) % 2;
    const auto c = [&](Index i) { return reads_(j, odd + 2 * i); };
    const auto x = b.square();
    return (T(odd) * b + T(1 - odd)) * (c(0) + x * (c(1) + x * (c(2) + x * (c(3) + x * c(4)))));
  }

  T centre_;
  Index lowest_;
  Index degree_;
  Eigen::Array<T, 9, 10> reads_ = Eigen::Array<T, 9, 10>::Zero();
};

}  // namespace percept::detail
