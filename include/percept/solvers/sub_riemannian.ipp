// The definitions of sub_riemannian.hpp.
#pragma once

#include <percept/solvers/sub_riemannian.hpp>

namespace percept::inline PERCEPT_ABI::detail {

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
void SubRiemannianFilter<T>::smooth(Volume<T>& field) {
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

template <Real T>
void SubRiemannianFilter<T>::flow(Index first, Index count) {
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

}  // namespace percept::inline PERCEPT_ABI::detail
