// What a Wilson-Cowan field smooths: -s(a - 1/2), on a run of values.
#pragma once

#include <percept/fast/field/drive.hpp>
#include <percept/fast/field/response.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Takes (a, out, count). Any number of threads may call one.
template <Real T>
using FiringRate = std::function<void(const T*, T*, Index)>;

/// For s(r) = clamp(slope r, -1, 1).
template <Real T>
FiringRate<T> clamp_firing(double slope);

/// By a short series in packets, if there is one that matches `s` to rounding; or else empty.
template <Real T>
FiringRate<T> series_firing(const Response& s);

/// The derivative of clamp_firing(). On a corner it is the mean of the two sides.
template <Real T>
FiringRate<T> clamp_firing_slope(double slope);

/// The derivative of `fire`, by central differences that suit a function of that `slope`.
template <Real T>
FiringRate<T> firing_slope(FiringRate<T> fire, double slope);

/// out *= rate(field)
template <Real T>
void multiply_by_rate(const FiringRate<T>& rate, const Volume<T>& field, Volume<T>& out);

}  // namespace percept::inline PERCEPT_ABI::detail

#ifndef PERCEPT_COMPILED
#include <percept/fast/field/firing.ipp>
#endif
