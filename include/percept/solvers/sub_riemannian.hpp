/// \file
/// Heat flow on positions and orientations that spreads only along contours, and turns as it goes:
///
///     u_t = X^2 u + beta^2 u_theta_theta,   X = the derivative along the channel's direction.
///
/// Citti & Sarti (2006); Bertalmio et al. (2020) name it as the next kernel to try. Theta is
/// periodic in pi, and so is the image in its size. At each spatial frequency the equation is
/// tridiagonal in theta. It is stepped by the two-stage, L-stable method of Alexander (1977), of
/// second order.
#pragma once

#include <numbers>
#include <percept/core/concepts.hpp>
#include <percept/core/parallel.hpp>
#include <percept/transforms/fft.hpp>

namespace percept {

/// Options of SubRiemannianHeat.
struct SubRiemannianOptions {
  double time = 50;    ///< Activity spreads sqrt(2 time) pixels along a contour.
  double beta = 0.02;  ///< Radians of turning for each pixel travelled.
  Index steps = 8;     ///< The error is about 0.06 / steps^2 of the input.
};

namespace detail {

/// Solves (diagonal - c (previous + next)) x = b around a ring of rows, for every column at once.
/// The corners are a rank-one change to a chain (Sherman-Morrison).
template <Real T>
class RingSolver {
 public:
  RingSolver(Image<T> diagonal, T c)
      : c_(c), pivots_(std::move(diagonal)), last_(pivots_.rows() - 1) {
    pivots_.row(0) += c;
    pivots_.row(last_) += c;
    for (Index k = 0; k <= last_; ++k) {
      if (k > 0) pivots_.row(k) -= c * c * pivots_.row(k - 1);
      pivots_.row(k) = pivots_.row(k).inverse();
    }
    echo_.setZero(pivots_.rows(), pivots_.cols());
    echo_.row(0) = echo_.row(last_) = c;
    solve_chain(echo_);
    const Image<T> scale = (1 - echo_.row(0) - echo_.row(last_)).inverse();
    echo_.rowwise() *= scale.row(0);
  }

  void solve(Image<T>& x) {
    solve_chain(x);
    ends_ = x.row(0) + x.row(last_);
    for (Index k = 0; k <= last_; ++k) x.row(k) += ends_ * echo_.row(k);
  }

 private:
  void solve_chain(Image<T>& x) const {
    x.row(0) *= pivots_.row(0);
    for (Index k = 1; k <= last_; ++k) x.row(k) = (x.row(k) + c_ * x.row(k - 1)) * pivots_.row(k);
    for (Index k = last_ - 1; k >= 0; --k) x.row(k) += c_ * pivots_.row(k) * x.row(k + 1);
  }

  T c_;
  Image<T> pivots_;
  Index last_;
  Image<T> echo_;
  Image<T> ends_;
};

template <Real T>
class SubRiemannianFilter {
 public:
  SubRiemannianFilter(const SubRiemannianOptions& options, Shape shape)
      : options_(options),
        shape_(shape),
        fft_(shape.rows, shape.cols),
        spectra_(std::size_t(shape.channels)) {
    require_at_least("orientations", shape.channels, 2);
  }

  void smooth(Volume<T>& field) {
    require_shape(field.shape(), shape_);
    parallel_for(shape_.channels, [&](Index k) {
      fft_.forward(planes_.local() = field.plane(k), spectra_[std::size_t(k)]);
    });
    parallel_chunks(spectra_[0].size(), 64, [&](Index first, Index count) { flow(first, count); });
    parallel_for(shape_.channels, [&](Index k) {
      fft_.inverse_unscaled(spectra_[std::size_t(k)], planes_.local());
      field.plane(k) = planes_.local() / T(shape_.pixels());
    });
  }

 private:
  static constexpr double pi = std::numbers::pi;

  // In double, since the ring is ill-conditioned when turning is fast.
  void flow(Index first, Index count) {
    constexpr double gamma = 1 - std::numbers::sqrt2 / 2;
    const double h = gamma * options_.time / double(options_.steps);
    const double c = h * std::pow(options_.beta * double(shape_.channels) / pi, 2);
    Image<double> products(3, 2 * count);  // kx^2, 2 kx ky and ky^2, for real and imaginary parts.
    for (Index i = 0; i < 2 * count; ++i) {
      const Index u = (first + i / 2) % fft_.spectrum_cols();
      const Index v = signed_frequency((first + i / 2) / fft_.spectrum_cols(), shape_.rows);
      const double kx = 2 * pi * double(u) / double(shape_.cols);
      const double ky = 2 * pi * double(v) / double(shape_.rows);
      const bool nyquist = 2 * u == shape_.cols || 2 * v == -shape_.rows;  // Its sign is undefined.
      products.col(i) << kx * kx, nyquist ? 0 : 2 * kx * ky, ky * ky;
    }
    const auto bins = [&](Index k) {
      return Image<T>::Map(reinterpret_cast<T*>(spectra_[std::size_t(k)].data() + first), 1,
                           2 * count);
    };
    Image<double> diagonal(shape_.channels, 2 * count);
    Image<double> state(shape_.channels, 2 * count);
    for (Index k = 0; k < shape_.channels; ++k) {
      const double x = std::cos(pi * double(k) / double(shape_.channels));
      const double y = -std::sin(pi * double(k) / double(shape_.channels));
      diagonal.row(k) =
          1 + 2 * c +
          h * (x * x * products.row(0) + x * y * products.row(1) + y * y * products.row(2));
      state.row(k) = bins(k).template cast<double>();
    }
    RingSolver<double> ring(std::move(diagonal), c);
    Image<double> stage;
    for (Index step = 0; step < options_.steps; ++step) {
      ring.solve(stage = state);
      ring.solve(state += (1 - gamma) / gamma * (stage - state));
    }
    for (Index k = 0; k < shape_.channels; ++k) bins(k) = state.row(k).template cast<T>();
  }

  SubRiemannianOptions options_;
  Shape shape_;
  Fft<T> fft_;
  std::vector<Spectrum<T>> spectra_;
  PerThread<Image<T>> planes_;
};

}  // namespace detail

/// A Kernel for fields on two or more orientations.
class SubRiemannianHeat {
 public:
  /// \throws InvalidArgument naming the option that is out of range.
  explicit SubRiemannianHeat(SubRiemannianOptions options = {}) : options_(options) {
    detail::require_within("time", options.time, 0, 1e8);
    detail::require_within("beta", options.beta, 0, 10);
    detail::require_within("steps", options.steps, 1, 1e6);
  }

  /// Lets `field` flow, in place.
  template <Real T>
  void smooth(Volume<T>& field) const {
    detail::require_finite("field", field.values());
    prepare<T>(field.shape()).smooth(field);
  }

  /// An object whose `smooth(field)` reuses its plans and memory.
  template <Real T>
  detail::SubRiemannianFilter<T> prepare(Shape shape) const {
    return {options_, shape};
  }

 private:
  SubRiemannianOptions options_;
};

static_assert(KernelOf<SubRiemannianHeat, float> && KernelOf<SubRiemannianHeat, double>);

}  // namespace percept
