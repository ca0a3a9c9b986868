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

using Eigen::internal::pabs;
using Eigen::internal::padd;
using Eigen::internal::ploaddup;
using Eigen::internal::ploadu;
using Eigen::internal::pmadd;
using Eigen::internal::pmax;
using Eigen::internal::pmin;
using Eigen::internal::pmul;
using Eigen::internal::predux;
using Eigen::internal::predux_max;
using Eigen::internal::predux_min;
using Eigen::internal::prefetch;
using Eigen::internal::prsqrt;
using Eigen::internal::pset1;
using Eigen::internal::pstoreu;
using Eigen::internal::psub;

/// A square of packets, to be transposed in registers.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wignored-attributes"
template <Real T>
struct Square : Eigen::internal::PacketBlock<Packet<T>, lanes<T>> {};
#pragma GCC diagnostic pop
using Eigen::internal::ptranspose;

/// The packet of base[index[0]], base[index[1]], ...
template <Real T>
EIGEN_ALWAYS_INLINE Packet<T> gather(const T* base, const int* index) {
#if defined(EIGEN_VECTORIZE_AVX512)
  if constexpr (std::same_as<T, float>) {
    return _mm512_mask_i32gather_ps(_mm512_setzero_ps(), 0xFFFF, _mm512_loadu_si512(index), base,
                                    4);
  } else {
    const __m256i places = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(index));
    return _mm512_mask_i32gather_pd(_mm512_setzero_pd(), 0xFF, places, base, 8);
  }
#else
  T values[std::size_t(lanes<T>)];
#pragma GCC unroll 8
  for (int i = 0; i < lanes<T>; ++i) values[i] = base[index[i]];
  return ploadu<Packet<T>>(values);
#endif
}

/// A bit for each lane of doubles that is at most `limit`.
template <class P>
EIGEN_ALWAYS_INLINE unsigned at_most(const P& packet, double limit) {
#if defined(EIGEN_VECTORIZE_AVX512)
  if constexpr (sizeof(P) == 64)
    return _mm512_cmp_pd_mask(packet, _mm512_set1_pd(limit), _CMP_LE_OQ);
#elif defined(EIGEN_VECTORIZE_AVX)
  if constexpr (sizeof(P) == 32)
    return unsigned(_mm256_movemask_pd(_mm256_cmp_pd(packet, _mm256_set1_pd(limit), _CMP_LE_OQ)));
#endif
  double values[sizeof(P) / 8];
  pstoreu(values, packet);
  unsigned bits = 0;
#pragma GCC unroll 8
  for (unsigned i = 0; i < sizeof(P) / 8; ++i) bits |= unsigned(values[i] <= limit) << i;
  return bits;
}

/// Calls `body(i, zero)` over 0 .. count - 1. The type of `zero` says how many elements to take: a
/// packet, or at the end a scalar.
template <Real T, std::invocable<Index, T> Body>
EIGEN_ALWAYS_INLINE void for_each(Index count, const Body& body) {
  Index i = 0;
  for (; i + lanes<T> <= count; i += lanes<T>) body(i, pset1<Packet<T>>(T(0)));
  for (; i < count; ++i) body(i, T(0));
}

/// A sum of squares, for the packets and scalars of for_each().
template <Real T>
class Sum {
 public:
  template <class P>
  EIGEN_ALWAYS_INLINE void add_square(const P& x) {
    if constexpr (sizeof(P) == sizeof(wide_)) {
      wide_ = pmadd(x, x, wide_);
    } else {
      tail_ += x * x;
    }
  }

  double total() const { return predux(wide_) + tail_; }

 private:
  Packet<T> wide_{};
  T tail_ = 0;
};

}  // namespace percept::detail::simd
