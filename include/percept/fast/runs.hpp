// Arithmetic on runs of values. Each kind of Eigen assignment takes long to compile, so the code
// that nearly every program instantiates shares these few.
#pragma once

#include <numeric>
#include <percept/fast/simd.hpp>
#include <span>

namespace percept::inline PERCEPT_ABI::detail {

/// out = scale in + shift. `out` may be `in`.
template <Real T>
void affine(const T* in, T scale, T shift, T* out, Index count) {
  using namespace simd;
  for_each<T>(count, [=]<class P>(Index i, P /*zero*/) {
    pstoreu(out + i, pmadd(pset1<P>(scale), ploadu<P>(in + i), pset1<P>(shift)));
  });
}

/// values = (values + shift) / divisor, and never -0.
template <Real T>
void shift_and_divide(T* values, T shift, T divisor, Index count) {
  using namespace simd;
  for_each<T>(count, [=]<class P>(Index i, P zero) {
    const P shifted = padd(ploadu<P>(values + i), pset1<P>(shift));
    pstoreu(values + i, padd(pdiv(shifted, pset1<P>(divisor)), zero));
  });
}

/// out += scale in
template <Real T>
void add_scaled(const T* in, T scale, T* out, Index count) {
  using namespace simd;
  for_each<T>(count, [=]<class P>(Index i, P /*zero*/) {
    pstoreu(out + i, pmadd(pset1<P>(scale), ploadu<P>(in + i), ploadu<P>(out + i)));
  });
}

/// values *= factors
template <Real T>
void multiply_run(const T* factors, T* values, Index count) {
  using namespace simd;
  for_each<T>(count, [=]<class P>(Index i, P /*zero*/) {
    pstoreu(values + i, pmul(ploadu<P>(factors + i), ploadu<P>(values + i)));
  });
}

/// The lowest and the highest of at least one value.
template <Real T>
std::pair<T, T> extremes(const T* values, Index count) {
  using namespace simd;
  Packet<T> lows = pset1<Packet<T>>(values[0]);
  Packet<T> highs = lows;
  Index i = 0;
  for (; i + lanes<T> <= count; i += lanes<T>) {
    lows = pmin(lows, ploadu<Packet<T>>(values + i));
    highs = pmax(highs, ploadu<Packet<T>>(values + i));
  }
  std::pair<T, T> ends{predux_min(lows), predux_max(highs)};
  for (; i < count; ++i) ends = {std::min(ends.first, values[i]), std::max(ends.second, values[i])};
  return ends;
}

/// The sum of `count` values, each times `scale`.
template <Real T>
T scaled_sum(const T* values, T scale, Index count) {
  using namespace simd;
  Packet<T> sums[2]{};
  Index i = 0;
  for (; i + 2 * lanes<T> <= count; i += 2 * lanes<T>) {
    for (Index j = 0; j < 2; ++j)
      sums[j] =
          pmadd(pset1<Packet<T>>(scale), ploadu<Packet<T>>(values + i + j * lanes<T>), sums[j]);
  }
  T sum = predux(padd(sums[0], sums[1]));
  for (; i < count; ++i) sum += scale * values[i];
  return sum;
}

/// The sum of `count` products.
template <Real T>
T dot_run(const T* a, const T* b, Index count) {
  using namespace simd;
  Packet<T> sums{};
  Index i = 0;
  for (; i + lanes<T> <= count; i += lanes<T>)
    sums = pmadd(ploadu<Packet<T>>(a + i), ploadu<Packet<T>>(b + i), sums);
  T sum = predux(sums);
  for (; i < count; ++i) sum += a[i] * b[i];
  return sum;
}

/// Whether none is NaN or infinite. It reads their bits, which -ffast-math leaves alone.
template <Real T>
bool finite_run(const T* values, Index count) {
  using Bits = std::make_unsigned_t<simd::Bits<T>>;
  // One more than an exponent of all ones carries into the sign.
  constexpr Bits one = Bits{1} << (std::numeric_limits<T>::digits - 1);
  constexpr Bits magnitude = ~Bits{0} >> 1;
  const auto carry = [values](Index i) {
    Bits bits;
    std::memcpy(&bits, values + i, sizeof bits);
    return (bits & magnitude) + one;
  };
  constexpr Index piece = 256;  // Of a fixed length, so that compilers vectorise it at -O2.
  Bits any = 0;
  Index i = 0;
  for (; i + piece <= count; i += piece) {
    for (Index j = 0; j < piece; ++j) any |= carry(i + j);
  }
  for (; i < count; ++i) any |= carry(i);
  return any <= magnitude;
}

/// Parts `values` into its positive half, `plus`, and its negative half, negated and in place. Each
/// is cut off at `limit`.
template <Real T>
void split_by_sign(T* values, T* plus, T limit, Index count) {
  using namespace simd;
  for_each<T>(count, [=]<class P>(Index i, P zero) {
    const P value = ploadu<P>(values + i);
    pstoreu(plus + i, pmin(pmax(value, zero), pset1<P>(limit)));
    pstoreu(values + i, pmin(pmax(psub(zero, value), zero), pset1<P>(limit)));
  });
}

/// The transpose of its derivative: `values` become the weights on them, from those on the halves.
template <Real T>
void join_by_sign(T* values, const T* plus, const T* minus, T limit, Index count) {
  using namespace simd;
  for_each<T>(count, [=]<class P>(Index i, P zero) {
    const P value = ploadu<P>(values + i);
    const P up = ploadu<P>(plus + i);
    const P down = ploadu<P>(minus + i);
    const P half = pmul(pset1<P>(T(0.5)), padd(up, down));
    const P side = psub(where_under(zero, value, half), where_under(value, zero, half));
    pstoreu(values + i, where_under(pabs(value), pset1<P>(limit), padd(psub(up, half), side)));
  });
}

/// out = the polynomial with these coefficients, from the constant up, at each of `x`.
template <Real T>
void polynomial_run(std::span<const T> coefficients, const T* x, T* out, Index count) {
  using namespace simd;
  for_each<T>(count, [=]<class P>(Index i, P sum) {
    for (std::size_t j = coefficients.size(); j-- > 0;)
      sum = pmadd(sum, ploadu<P>(x + i), pset1<P>(coefficients[j]));
    pstoreu(out + i, sum);
  });
}

/// Summed in double.
template <Real T>
double mean_of(const Image<T>& image) {
  constexpr Index piece = 16;  // Of a fixed length, so that compilers vectorise it at -O2.
  double sums[piece]{};
  Index i = 0;
  for (const T* const values = image.data(); i + piece <= image.size(); i += piece) {
    for (Index j = 0; j < piece; ++j) sums[j] += values[i + j];
  }
  for (; i < image.size(); ++i) sums[0] += image(i);
  return std::accumulate(sums, sums + piece, 0.0) / double(image.size());
}

}  // namespace percept::inline PERCEPT_ABI::detail
