/// \file
/// Exponential connectivity, w(p, q) = exp(-|p - q| / length) / Z, with nothing beyond the image.
/// Z is the sum over the infinite grid. Each channel is smoothed by itself.
///
/// Franceschiello, Sarti & Citti (2019), Eq. 7.
#pragma once

#include <numbers>
#include <percept/core/adjoints.hpp>
#include <percept/core/parallel.hpp>
#include <percept/fast/fft/padded_fft.hpp>
#include <percept/transforms/fft.hpp>

namespace percept::inline PERCEPT_ABI {

/// Options of ExponentialKernel.
struct ExponentialOptions {
  double length = 1;  ///< The distance, in pixels, over which a weight falls by a factor of e.
};

namespace detail {

/// A linear convolution by zero-padded FFTs.
template <Real T>
class ExponentialFilter {
 public:
  ExponentialFilter(double length, double mass, Shape shape);

  void smooth(Volume<T>& field);
  void smooth_adjoint(Volume<T>& field) { smooth(field); }

 private:
  static Index padded(Index size, double length) {
    return fast_fft_size(size + Index(std::min(double(size), 40 * length + 1)));
  }

  Shape shape_;
  PaddedFft<T> fft_;
  PerThread<Buffer<T>> memory_;
  Image<T> gains_;
};

}  // namespace detail

/// A Kernel with a sharp peak and long tails.
class ExponentialKernel {
 public:
  /// \throws InvalidArgument if the length is not in [0.01, 1e6].
  explicit ExponentialKernel(ExponentialOptions options = {}) : length_(options.length) {
    detail::require_within("length", length_, 0.01, 1e6);
  }

  /// Z. Multiplying a smoothed field by it undoes the normalisation.
  double mass() const {
    // The integral, and the first term by which a sum over the grid differs from it.
    if (length_ > 8) return 2 * std::numbers::pi * length_ * length_ + 0.228824 / length_;
    const auto reach = Index(40 * length_);
    double sum = 1;
    for (Index y = 0; y <= reach; ++y) {
      for (Index x = 1; x <= reach; ++x) sum += 4 * std::exp(-std::sqrt(x * x + y * y) / length_);
    }
    return sum;
  }

  /// Smooths `field` in place.
  template <Real T>
  void smooth(Volume<T>& field) const {
    detail::smooth_once(*this, field);
  }

  /// The same, since the weights are symmetric.
  template <Real T>
  void smooth_adjoint(Volume<T>& field) const {
    smooth(field);
  }

  /// An object whose `smooth(field)` reuses its plans.
  template <Real T>
  detail::ExponentialFilter<T> prepare(Shape shape) const {
    return {length_, mass(), shape};
  }

 private:
  double length_;
};

static_assert(AdjointKernelOf<ExponentialKernel, float> &&
              AdjointKernelOf<ExponentialKernel, double>);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/transforms/exponential.ipp>
#endif
