// The one place that touches Eigen's packet layer, which maps to SSE, AVX, AVX-512 or NEON.
#pragma once

#include <percept/core/image.hpp>
#include <utility>

namespace percept::detail::simd {

#if defined(EIGEN_VECTORIZE_AVX512) || defined(__aarch64__)
inline constexpr int registers = 32;
#else
inline constexpr int registers = 16;
#endif

template <Real T>
using Packet = typename Eigen::internal::packet_traits<T>::type;

template <Real T>
inline constexpr int lanes = Eigen::internal::packet_traits<T>::size;

/// A whole packet, or a lone scalar for what is too short to fill one.
template <Real T, bool Wide>
struct Lanes {
  using Type = T;
  static constexpr int count = 1;
};

template <Real T>
struct Lanes<T, true> {
  using Type = Packet<T>;
  static constexpr int count = lanes<T>;
};

using Eigen::internal::padd;
using Eigen::internal::ploadu;
using Eigen::internal::pmadd;
using Eigen::internal::pmax;
using Eigen::internal::pmin;
using Eigen::internal::pmul;
using Eigen::internal::predux;
using Eigen::internal::pset1;
using Eigen::internal::pstoreu;
using Eigen::internal::psub;

}  // namespace percept::detail::simd
