// The basis functions of the DCT.
#pragma once

#include <numbers>
#include <percept/core/detail/check.hpp>

namespace percept::inline PERCEPT_ABI::detail {

inline double dct_scale(Index k, Index size) {
  return std::sqrt((k == 0 ? 1.0 : 2.0) / double(size));
}

/// The DCT's basis functions along an axis, looked up in one period of a cosine.
class Cosines {
 public:
  explicit Cosines(Index size);

  template <Real T>
  Vector<T> function(Index k) const {
    Vector<T> values(size_);
    const double scale = dct_scale(k, size_);
    for (Index phase = k; T & value : values) {
      value = T(scale * wave_[phase]);
      phase += 2 * k - (phase + 2 * k >= 4 * size_ ? 4 * size_ : 0);
    }
    return values;
  }

  /// The first `count`, one in each column.
  template <Real T>
  Matrix<T> functions(Index count) const {
    Matrix<T> matrix(size_, count);
    for (Index k = 0; k < count; ++k) matrix.col(k) = function<T>(k);
    return matrix;
  }

 private:
  Index size_;
  Eigen::ArrayXd wave_;
};

}  // namespace percept::inline PERCEPT_ABI::detail

#ifndef PERCEPT_COMPILED
#include <percept/transforms/detail/cosines.ipp>
#endif
