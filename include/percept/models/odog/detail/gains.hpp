// The spectra of the ODOG filters. They are kept from one image to the next.
#pragma once

#include <numbers>
#include <percept/core/caches.hpp>
#include <percept/fast/dense.hpp>
#include <percept/fast/fft/padded_fft.hpp>
#include <percept/transforms/border.hpp>
#include <percept/transforms/frequencies.hpp>

namespace percept::inline PERCEPT_ABI::detail {

inline constexpr Index odog_scales = 7;

inline double odog_sigma(Index scale, double ppd) {
  return 3 * std::exp2(double(scale) - 6.5) * ppd;
}

/// The weighted sum of one orientation's scales from `first` to `last`, on a canvas.
template <Real T>
struct OdogFilter {
  Index rows, cols;
  double ppd;
  Index orientation, first, last;

  /// Arranged for PaddedFft. They end where the filter has died out.
  std::shared_ptr<const Image<T>> gains() const {
    return remembered<T>(concat("odog ", rows, " ", cols, " ", to_text(ppd), " ", orientation, " ",
                                first, " ", last),
                         [this] { return PaddedFft<T>::arranged(compute()); });
  }

 private:
  static double weight(Index scale) { return std::exp2(0.1 * double(3 - scale)); }
  double angle() const { return std::numbers::pi * double(orientation) / 6; }

  /// All but the finest scales are built in the frequency domain.
  Image<T> compute() const {
    using Line = Eigen::Array<T, 1, Eigen::Dynamic>;
    constexpr double faint = std::same_as<T, float> ? 17 : 37;  // exp(-faint) is under rounding.
    const double dx = 2 * std::numbers::pi / double(cols);
    const double dy = 2 * std::numbers::pi / double(rows);
    Index smooth = first;  // From this scale on, sampling does not alias the spectrum.
    while (smooth <= last && odog_sigma(smooth, ppd) < 2) ++smooth;
    const auto alive = Index(std::sqrt(2 * faint) / odog_sigma(first, ppd) / dy) + 1;
    Image<T> all = smooth > first ? sampled_gains(smooth - 1)
                                  : Image<T>::Zero(std::min(rows / 2 + 1, alive), cols);
    const Line kx =
        Line::NullaryExpr(cols, [&](Index u) { return T(dx * double(signed_frequency(u, cols))); });
    for (Index j = smooth; j <= last; ++j) {
      const double s = odog_sigma(j, ppd);
      for (Index v = 0; v < all.rows(); ++v) {
        const double ky = dy * double(v);
        const double room = 2 * faint / (s * s) - ky * ky;
        if (room < 0) break;
        const Index count = std::min(cols / 2, Index(std::sqrt(room) / dx) + 1);
        for (const Index start : {Index{0}, cols - count}) {
          const auto x = kx.segment(start, count);
          const auto centre = (T(-s * s / 2) * (x.square() + T(ky * ky))).exp();
          const auto along = x * T(std::cos(angle())) + T(ky * std::sin(angle()));
          const auto stretched = (T(-1.5 * s * s) * along.square()).max(T(-40)).exp();
          all.row(v).segment(start, count) += T(weight(j)) * centre * (1 - stretched);
        }
      }
    }
    return all;
  }

  /// The spectrum of the small filters up to scale `end`, from their taps.
  Image<T> sampled_gains(Index end) const {
    const auto radius = Index(16 * odog_sigma(end, ppd)) + 1;
    const Index side = 2 * radius + 1;
    Image<double> taps = Image<double>::Zero(side, side);
    for (Index j = first; j <= end; ++j) {
      for (const double stretch : {1, 2}) {
        const std::complex<double> turn = std::polar(1 / odog_sigma(j, ppd), -angle());
        const Image<double> bell = Image<double>::NullaryExpr(side, side, [&](Index y, Index x) {
          const auto p = std::complex(double(x - radius), double(y - radius)) * turn;
          return std::exp(
              std::max(-0.5 * (std::pow(p.real() / stretch, 2) + p.imag() * p.imag()), -50.0));
        });
        taps += (stretch == 1 ? 1 : -1) * weight(j) / bell.sum() * bell;
      }
    }
    // cos(a + b) = cos a cos b - sin a sin b, so the transform is two thin products.
    const auto waves = [&](Index count, Index size) {
      const Eigen::ArrayXd cosine = (Eigen::ArrayXd::LinSpaced(4 * size, 0, double(4 * size - 1)) *
                                     std::numbers::pi / double(2 * size))
                                        .cos();
      return Image<T>(Image<T>::NullaryExpr(2 * side, count, [&](Index i, Index k) {
        return T(cosine[border_index(4 * k * (i % side - radius) - i / side * size, 4 * size,
                                     Border::periodic)]);
      }));
    };
    Image<T> both = Image<T>::Zero(2 * side, 2 * side);
    both.topLeftCorner(side, side) = taps.cast<T>();
    both.bottomRightCorner(side, side) = -taps.cast<T>();
    return multiply(transposed(waves(rows / 2 + 1, rows)),
                    multiply(plain(both), waves(cols, cols)));
  }
};

}  // namespace percept::inline PERCEPT_ABI::detail
