// The stages of LaneFft, one for each radix.
#pragma once

#include <numbers>
#include <percept/fast/fft/bundle.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Up to here, the plain sum over a prime factor beats Bluestein's two long transforms.
inline constexpr int largest_radix = 83;

// A butterfly reads all its inputs, and then calls `put(k, bin)` with each bin of their DFT.

template <Real T>
EIGEN_ALWAYS_INLINE void butterfly4(const Bundle<T>& a, const Bundle<T>& b, const Bundle<T>& c,
                                    const Bundle<T>& d, const auto& put, int first, int step) {
  const Bundle<T> even = a + c;
  const Bundle<T> odd = b + d;
  put(first, even + odd);
  put(first + 2 * step, even - odd);
  put(first + step, (a - c).minus_i(b - d));
  put(first + 3 * step, (a - c).plus_i(b - d));
}

template <Real T>
EIGEN_ALWAYS_INLINE void butterfly8(const auto& get, const auto& put) {
  Bundle<T> sums[4];
  Bundle<T> rest[4];
#pragma GCC unroll 4
  for (int i = 0; i < 4; ++i) {
    sums[i] = get(i) + get(i + 4);
    rest[i] = get(i) - get(i + 4);
  }
  butterfly4(sums[0], sums[1], sums[2], sums[3], put, 0, 2);
  const auto half = simd::pset1<simd::Packet<T>>(std::numbers::sqrt2_v<T> / 2);
  const Bundle<T> low = rest[0].minus_i(rest[2]);
  const Bundle<T> high = rest[0].plus_i(rest[2]);
  Bundle<T> turned = rest[1].minus_i(rest[3]);
  turned = turned.minus_i(turned).scaled(half);
  put(1, low + turned);
  put(5, low - turned);
  turned = rest[1].plus_i(rest[3]);
  turned = turned.plus_i(turned).scaled(half);
  put(3, high - turned);
  put(7, high + turned);
}

/// For an odd `radix` of at most `Most`. Inputs pair up, as do bins, which saves three quarters.
template <Real T, int Most>
EIGEN_ALWAYS_INLINE void butterfly_odd(int radix, const std::complex<T>* roots, const auto& get,
                                       const auto& put) {
  Bundle<T> sums[std::size_t{Most / 2 + 1}];
  Bundle<T> differences[std::size_t{Most / 2 + 1}];
  const Bundle<T> first = get(0);
  Bundle<T> total = first;
#pragma GCC unroll 3
  for (int i = 1; 2 * i < radix; ++i) {
    sums[i] = get(i) + get(radix - i);
    differences[i] = get(i) - get(radix - i);
    total = total + sums[i];
  }
  put(0, total);
#pragma GCC unroll 3
  for (int k = 1; 2 * k < radix; ++k) {
    using simd::pset1;
    using Packet = simd::Packet<T>;
    Bundle<T> even = first.plus_scaled(sums[1], pset1<Packet>(roots[k].real()));
    Bundle<T> odd = differences[1].scaled(pset1<Packet>(roots[k].imag()));
    int phase = k;
#pragma GCC unroll 3
    for (int i = 2; 2 * i < radix; ++i) {
      phase += phase + k < radix ? k : k - radix;
      even = even.plus_scaled(sums[i], pset1<Packet>(roots[phase].real()));
      odd = odd.plus_scaled(differences[i], pset1<Packet>(roots[phase].imag()));
    }
    put(k, even.plus_i(odd));
    put(radix - k, even.minus_i(odd));
  }
}

/// A `Radix` of largest_radix stands for any odd one.
template <Real T, int Radix>
[[gnu::flatten]] void run_stage(const FftStage<T>& stage, T* line, Index length) {
  constexpr Index width = Bundle<T>::width;
  const int radix = Radix == largest_radix ? int(stage.radix) : Radix;
  const Index step = stage.span * width;
  const std::complex<T>* const roots = stage.roots.data();
  const std::complex<T>* const twiddles = stage.twiddles.data();
  const auto butterfly = [&](T* at, const auto& turn) {
    const auto get = [&](int i) { return Bundle<T>::load(at + i * step); };
    const auto put = [&](int k, const Bundle<T>& bin) { turn(k, bin).store(at + k * step); };
    if constexpr (Radix == 2) {
      const Bundle<T> difference = get(0) - get(1);
      put(0, get(0) + get(1));
      put(1, difference);
    } else if constexpr (Radix == 4) {
      butterfly4(get(0), get(1), get(2), get(3), put, 0, 1);
    } else if constexpr (Radix == 8) {
      butterfly8<T>(get, put);
    } else {
      butterfly_odd<T, Radix>(radix, roots, get, put);
    }
  };
  for (T* block = line; block < line + length * width; block += radix * step) {
    butterfly(block, [](int /*k*/, const Bundle<T>& bin) { return bin; });
    const std::complex<T>* turns = twiddles + radix;
    for (T* at = block + width; at < block + step; at += width, turns += radix)
      butterfly(at, [turns](int k, const Bundle<T>& bin) { return k == 0 ? bin : bin * turns[k]; });
  }
}

template <Real T>
auto stage_for(Index radix) {
  switch (radix) {
    case 2:
      return run_stage<T, 2>;
    case 3:
      return run_stage<T, 3>;
    case 4:
      return run_stage<T, 4>;
    case 5:
      return run_stage<T, 5>;
    case 7:
      return run_stage<T, 7>;
    case 8:
      return run_stage<T, 8>;
    default:
      return run_stage<T, largest_radix>;
  }
}

}  // namespace percept::inline PERCEPT_ABI::detail
