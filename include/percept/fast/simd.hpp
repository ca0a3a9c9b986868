// The one place that touches Eigen's packet layer, which maps to SSE, AVX, AVX-512 or NEON.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <percept/core/image.hpp>
#include <utility>

namespace percept::inline PERCEPT_ABI::detail::simd {

#if defined(EIGEN_VECTORIZE_AVX512) || defined(__aarch64__)
inline constexpr int registers = 32;
#else
inline constexpr int registers = 16;
#endif

template <Real T>
using Packet = typename Eigen::internal::packet_traits<T>::type;

template <Real T>
inline constexpr int lanes = Eigen::internal::packet_traits<T>::size;

/// The widest packet of at most 32 bytes. An unaligned wider one nearly always spans two cache
/// lines.
#if defined(EIGEN_VECTORIZE_AVX512)
template <Real T>
using Narrow = typename Eigen::internal::packet_traits<T>::half;
#else
template <Real T>
using Narrow = Packet<T>;
#endif

template <Real T>
inline constexpr int narrow_lanes = std::min(lanes<T>, std::same_as<T, float> ? 8 : 4);

/// The integer that is as wide as T.
template <Real T>
using Bits = std::conditional_t<std::same_as<T, float>, std::int32_t, std::int64_t>;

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
using Eigen::internal::pdiv;
using Eigen::internal::ploadu;
using Eigen::internal::pmadd;
using Eigen::internal::pmax;
using Eigen::internal::pmin;
using Eigen::internal::pmul;
using Eigen::internal::predux;
using Eigen::internal::predux_max;
using Eigen::internal::predux_min;
using Eigen::internal::prsqrt;
using Eigen::internal::pset1;
using Eigen::internal::pstoreu;
using Eigen::internal::psub;

EIGEN_ALWAYS_INLINE void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
  __builtin_prefetch(address);
  asm volatile("");  // g++ deletes the calls of a function that does nothing but prefetch.
#endif
}

template <Real T>
EIGEN_ALWAYS_INLINE void prefetch(const T* values, Index count) {
#pragma GCC unroll 4
  for (Index i = 0; i < count; i += 64 / Index{sizeof(T)}) prefetch(values + i);
}

/// A square of packets, to be transposed in registers.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wignored-attributes"
template <Real T>
struct Square : Eigen::internal::PacketBlock<Packet<T>, lanes<T>> {};
#pragma GCC diagnostic pop
using Eigen::internal::ptranspose;

template <Real T>
EIGEN_ALWAYS_INLINE void transpose(Square<T>& square) {
#if defined(EIGEN_VECTORIZE_AVX512)
  // Eigen's goes by half packets. Here each round swaps the off-diagonal blocks of one size.
#pragma GCC unroll 4
  for (int block = 1; block < lanes<T>; block *= 2) {
    Bits<T> picks[2][std::size_t(lanes<T>)];
#pragma GCC unroll 16
    for (int i = 0; i < lanes<T>; ++i) {
      picks[0][i] = (i & block) == 0 ? i : i - block + lanes<T>;
      picks[1][i] = picks[0][i] + block;
    }
    const auto pick = [&](int half, const Packet<T>& a, const Packet<T>& b) {
      if constexpr (std::same_as<T, float>) {
        return _mm512_permutex2var_ps(a, _mm512_loadu_si512(picks[half]), b);
      } else {
        return _mm512_permutex2var_pd(a, _mm512_loadu_si512(picks[half]), b);
      }
    };
#pragma GCC unroll 16
    for (int i = 0; i < lanes<T>; ++i) {
      if ((i & block) != 0) continue;
      const Packet<T> upper = pick(0, square.packet[i], square.packet[i + block]);
      square.packet[i + block] = pick(1, square.packet[i], square.packet[i + block]);
      square.packet[i] = upper;
    }
  }
#else
  ptranspose(square);
#endif
}

#if defined(EIGEN_VECTORIZE_AVX)
/// The sums of neighbours in `a`, then in `b`: of single floats for a `Count` up to 4, else of
/// fours.
template <int Count>
EIGEN_ALWAYS_INLINE Packet<float> fold(const Packet<float>& a, const Packet<float>& b) {
#if defined(EIGEN_VECTORIZE_AVX512)
  if constexpr (Count <= 4)
    return padd(_mm512_shuffle_ps(a, b, 0x88), _mm512_shuffle_ps(a, b, 0xdd));
  return padd(_mm512_shuffle_f32x4(a, b, 0x88), _mm512_shuffle_f32x4(a, b, 0xdd));
#else
  if constexpr (Count <= 4)
    return padd(_mm256_shuffle_ps(a, b, 0x88), _mm256_shuffle_ps(a, b, 0xdd));
  return padd(_mm256_blend_ps(a, b, 0xf0), _mm256_permute2f128_ps(a, b, 0x21));
#endif
}
#endif

/// The packet whose lane i is the sum of the lanes of `packet(i)`.
template <Real T, int Count = lanes<T>>
EIGEN_ALWAYS_INLINE Packet<T> totals(const std::invocable<Index> auto& packet, Index first = 0) {
#if defined(EIGEN_VECTORIZE_AVX)
  if constexpr (Count == 1) {
    return packet(first);
  } else if constexpr (std::same_as<T, float>) {
    const Packet<T> lower = totals<T, Count / 2>(packet, first);
    return fold<Count>(lower, totals<T, Count / 2>(packet, first + Count / 2));
  }
#endif
  Square<T> square;
#pragma GCC unroll 16
  for (int i = 0; i < lanes<T>; ++i) square.packet[i] = packet(first + i);
  transpose(square);
#pragma GCC unroll 16
  for (int i = lanes<T> - 1; i > 0; --i)
    square.packet[i / 2] = padd(square.packet[i / 2], square.packet[i]);
  return square.packet[0];
}

/// Stores the first `count` lanes, or all if there are no more.
template <Real T>
EIGEN_ALWAYS_INLINE void store_first(T* to, const Packet<T>& packet, Index count) {
  if (count >= lanes<T>) return pstoreu(to, packet);
  T values[std::size_t(lanes<T>)];
  pstoreu(values, packet);
  std::copy_n(values, count, to);
}

/// Stores lane i at `to[4 * i + slot]`.
template <Real T>
EIGEN_ALWAYS_INLINE void store_every_fourth(T* to, Index slot, const Packet<T>& packet) {
#if defined(EIGEN_VECTORIZE_AVX512)
  if constexpr (std::same_as<T, float>) {
    static constexpr std::int32_t picks[]{0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3};
#pragma GCC unroll 4
    for (int i = 0; i < 16; i += 4, to += 16) {
      const __m512i four = _mm512_add_epi32(_mm512_loadu_si512(picks), _mm512_set1_epi32(i));
      _mm512_mask_storeu_ps(to, __mmask16(0x1111 << slot), _mm512_permutexvar_ps(four, packet));
    }
    return;
  }
#endif
  T values[std::size_t(lanes<T>)];
  pstoreu(values, packet);
#pragma GCC unroll 16
  for (Index i = 0; i < lanes<T>; ++i) to[4 * i + slot] = values[i];
}

/// `sum`, plus `x` in the lanes whose bit is set.
template <Real T>
EIGEN_ALWAYS_INLINE Packet<T> add_where(std::uint16_t bits, const Packet<T>& sum,
                                        const Packet<T>& x) {
#if defined(EIGEN_VECTORIZE_AVX512)
  if constexpr (std::same_as<T, float>) {
    return _mm512_mask_add_ps(sum, bits, sum, x);
  } else {
    return _mm512_mask_add_pd(sum, __mmask8(bits), sum, x);
  }
#else
  alignas(64) static constexpr auto table = [] {
    std::array<Bits<T>, std::size_t{lanes<T>} << lanes<T>> masks{};
    for (std::size_t i = 0; i < masks.size(); ++i)
      masks[i] = -Bits<T>((i / lanes<T> >> i % lanes<T>)&1);
    return masks;
  }();
  Packet<T> mask;
  std::memcpy(&mask, &table[std::size_t{bits} * lanes<T>], sizeof mask);
  return padd(sum, Eigen::internal::pand(mask, x));
#endif
}

/// `value` in the lanes where `x` is under `limit`, and 0 in the others.
template <class P>
EIGEN_ALWAYS_INLINE P where_under(const P& x, const P& limit, const P& value) {
  if constexpr (Real<P>) {
    return x < limit ? value : 0;
  } else {
    return Eigen::internal::pand(Eigen::internal::pcmp_lt(x, limit), value);
  }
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

}  // namespace percept::inline PERCEPT_ABI::detail::simd
