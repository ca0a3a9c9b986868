// The stretch with which the authors' program shows a percept.
#pragma once

#include <percept/fast/runs.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Stretching a flat image would show only its rounding errors.
inline constexpr double least_span = 1e-4;

/// Maps the extremes of `image` to 0.15 and 0.85.
template <Real T>
void rescale(Image<T>& image) {
  const auto [low, high] = extremes(image.data(), image.size());
  const T span = high - low;
  for (Index i = 0; i < image.size(); ++i)
    image(i) = span > T(least_span) ? T(0.15) + T(0.7) * (image(i) - low) / span : T(0.5);
}

/// Takes `weights` on that result to weights on `image`. Pixels that tie for an extreme share it.
template <Real T>
void rescale_adjoint(const Image<T>& image, Image<T>& weights) {
  const auto [low, high] = extremes(image.data(), image.size());
  const T span = high - low;
  weights *= span > T(least_span) ? T(0.7) / span : 0;
  if (span <= T(least_span)) return;
  double on_low = 0;
  double on_high = 0;
  for (Index i = 0; i < image.size(); ++i) {
    const double share = (image(i) - low) / span;
    on_low -= weights(i) * (1 - share);
    on_high -= weights(i) * share;
  }
  // In a drawn figure many pixels tie, but for their rounding.
  const T slack = 16 * std::numeric_limits<T>::epsilon() * std::max(high, -low);
  const auto share_out = [&](const auto& ties, double total) {
    weights += ties.template cast<T>() * T(total / double(ties.count()));
  };
  share_out(image <= low + slack, on_low);
  share_out(image >= high - slack, on_high);
}

}  // namespace percept::inline PERCEPT_ABI::detail
