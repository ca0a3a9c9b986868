// Arithmetic on columns that lie anywhere in memory. They hold float or double, and are summed in
// double unless a function says otherwise.
#pragma once

#include <bit>
#include <percept/fast/simd.hpp>
#include <span>

namespace percept::inline PERCEPT_ABI::detail {

/// A packet of doubles, or a lone one.
template <class P, Real S>
EIGEN_ALWAYS_INLINE P load_wide(const S* values) {
  if constexpr (std::same_as<S, double>) {
    return simd::ploadu<P>(values);
  } else {
#if defined(EIGEN_VECTORIZE_AVX512)
    if constexpr (sizeof(P) == 64) return _mm512_cvtps_pd(_mm256_loadu_ps(values));
#elif defined(EIGEN_VECTORIZE_AVX)
    if constexpr (sizeof(P) == 32) return _mm256_cvtps_pd(_mm_loadu_ps(values));
#endif
    double wide[sizeof(P) / 8];
    std::copy_n(values, sizeof(P) / 8, wide);
    return simd::ploadu<P>(wide);
  }
}

/// The inner products of `Rows` columns of `left` with `Cols` of `right`, over `begin` to `end`.
template <int Rows, int Cols, Real L, Real R>
EIGEN_ALWAYS_INLINE void dot_tile(const L* const* left, const R* const* right, Index begin,
                                  Index end, double* out) {
  using namespace simd;
  using P = Packet<double>;
  P sums[std::size_t{Rows} * Cols]{};
  Index k = begin;
  for (; k + lanes<double> <= end; k += lanes<double>) {
    P shared[std::size_t{Cols}];
#pragma GCC unroll 4
    for (int j = 0; j < Cols; ++j) shared[j] = load_wide<P>(right[j] + k);
#pragma GCC unroll 4
    for (int i = 0; i < Rows; ++i) {
      const P own = load_wide<P>(left[i] + k);
#pragma GCC unroll 4
      for (int j = 0; j < Cols; ++j) sums[j * Rows + i] = pmadd(own, shared[j], sums[j * Rows + i]);
    }
  }
#pragma GCC unroll 16
  for (int i = 0; i < Rows * Cols; ++i) out[i] = predux(sums[i]);
  for (; k < end; ++k) {
    for (int i = 0; i < Rows * Cols; ++i) out[i] += double(left[i % Rows][k]) * right[i / Rows][k];
  }
}

/// out[i] = `column(i)` . `vector`, for i below `count`.
void dot_each(Index count, const auto& column, const double* vector, Index length, double* out) {
  for (Index i = 0; i < count; i += 4) {
    const auto at = [&](Index k) { return column(std::min(i + k, count - 1)); };
    const decltype(at(0)) four[]{at(0), at(1), at(2), at(3)};
    double sums[4];
    dot_tile<4, 1>(four, &vector, 0, length, sums);
    std::copy_n(sums, std::min<Index>(4, count - i), out + i);
  }
}

/// out(i, j) += `left(i)` . `right(j)`, with `stride` between the columns of `out`.
void add_inner_products(Index rows, const auto& left, Index cols, const auto& right, Index length,
                        double* out, Index stride) {
  constexpr Index depth = 512;  // Seven such pieces fit in the first cache.
  for (Index begin = 0; begin < length; begin += depth) {
    for (Index i = 0; i < rows; i += 4) {
      const auto l = [&](Index k) { return left(std::min(i + k, rows - 1)); };
      const decltype(l(0)) four[]{l(0), l(1), l(2), l(3)};
      for (Index j = 0; j < cols; j += 3) {
        const auto r = [&](Index k) { return right(std::min(j + k, cols - 1)); };
        const decltype(r(0)) three[]{r(0), r(1), r(2)};
        double sums[12];
        dot_tile<4, 3>(four, three, begin, std::min(begin + depth, length), sums);
        for (Index b = 0; b < std::min<Index>(3, cols - j); ++b) {
          for (Index a = 0; a < std::min<Index>(4, rows - i); ++a)
            out[i + a + (j + b) * stride] += sums[4 * b + a];
        }
      }
    }
  }
}

/// out = in - the sum of `weight(i)` `column(i)` over `Count` values of i from `first`.
template <int Count>
EIGEN_ALWAYS_INLINE void subtract_some(Index first, const auto& column, const auto& weight,
                                       const double* in, double* out, Index length) {
  using namespace simd;
  decltype(column(0)) columns[std::size_t{Count}];
  double weights[std::size_t{Count}];
#pragma GCC unroll 8
  for (int i = 0; i < Count; ++i) {
    columns[i] = column(first + i);
    weights[i] = -weight(first + i);
  }
  for_each<double>(length, [&]<class P>(Index k, P sum) {
    sum = ploadu<P>(in + k);
#pragma GCC unroll 8
    for (int i = 0; i < Count; ++i)
      sum = pmadd(pset1<P>(weights[i]), load_wide<P>(columns[i] + k), sum);
    pstoreu(out + k, sum);
  });
}

/// out = in - the sum of `weight(i)` `column(i)` for i below `count`. `out` may be `in`.
[[gnu::flatten]] void subtract_columns(Index count, const auto& column, const auto& weight,
                                       const double* in, double* out, Index length) {
  Index i = 0;
  for (; i + 4 <= count; i += 4, in = out) subtract_some<4>(i, column, weight, in, out, length);
  if (i + 2 <= count) {
    subtract_some<2>(i, column, weight, std::exchange(in, out), out, length);
    i += 2;
  }
  if (i < count) subtract_some<1>(i, column, weight, std::exchange(in, out), out, length);
  if (in != out) std::copy_n(in, length, out);
}

template <Real S>
double squared_length(const S* values, Index length) {
  using namespace simd;
  Packet<double> sums[4]{};
  Index k = 0;
  for (; k + 4 * Index{lanes<double>} <= length; k += 4 * Index{lanes<double>}) {
#pragma GCC unroll 4
    for (Index i = 0; i < 4; ++i) {
      const auto value = load_wide<Packet<double>>(values + k + i * lanes<double>);
      sums[i] = pmadd(value, value, sums[i]);
    }
  }
  double sum = predux(padd(padd(sums[0], sums[1]), padd(sums[2], sums[3])));
  for (; k < length; ++k) sum += double(values[k]) * values[k];
  return sum;
}

/// out = scale values
template <Real S>
void narrow(const S* values, double scale, float* out, Index length) {
  Vector<float>::Map(out, length) =
      (scale * Vector<S>::Map(values, length).template cast<double>()).template cast<float>();
}

/// Copies the columns `wanted`, which rise, of a matrix that is stored by rows. It takes a band of
/// rows at a time, so that each line of the cache is read once and written whole.
template <Real S>
void gather_columns(const S* data, Index rows, Index stride, std::span<const Index> wanted,
                    S* const* places) {
  constexpr Index band = 64 / sizeof(S);
  for (Index top = 0; top < rows; top += band) {
    const Index height = std::min(band, rows - top);
    const Index ahead = top + 2 * band <= rows ? band * stride : 0;
    for (std::size_t k = 0; k < wanted.size(); ++k) {
      const S* const from = data + top * stride + wanted[k];
      S* const to = places[k] + top;
      for (Index i = 0; i < height; ++i) {
        simd::prefetch(from + i * stride + ahead);
        to[i] = from[i * stride];
      }
    }
  }
}

/// Adds `weight` times `added` to `sum`, and returns the inner product of that with `column`. All
/// in float, and in one pass.
inline float add_and_dot(float weight, const float* added, float* sum, const float* column,
                         Index length) {
  using namespace simd;
  using P = Packet<float>;
  constexpr Index step = lanes<float>;
  P dots[4]{};
  Index k = 0;
  const auto pass = [&](const auto& value) {
    for (; k + 4 * step <= length; k += 4 * step) {
#pragma GCC unroll 4
      for (Index i = 0; i < 4; ++i)
        dots[i] = pmadd(value(k + i * step), ploadu<P>(column + k + i * step), dots[i]);
    }
    for (; k + step <= length; k += step) dots[0] = pmadd(value(k), ploadu<P>(column + k), dots[0]);
  };
  if (weight == 0) {
    pass([=](Index at) { return ploadu<P>(sum + at); });
  } else {
    pass([=](Index at) {
      const P value = pmadd(pset1<P>(weight), ploadu<P>(added + at), ploadu<P>(sum + at));
      pstoreu(sum + at, value);
      return value;
    });
  }
  float dot = predux(padd(padd(dots[0], dots[1]), padd(dots[2], dots[3])));
  for (; k < length; ++k) dot += (sum[k] += weight * added[k]) * column[k];
  return dot;
}

/// The first place where (max(v, flip v) - bar) scale is largest, or -1 if it is nowhere above 0.
/// `losses` is scratch memory.
[[gnu::flatten]] inline Index best_score(const double* values, double flip, const double* bars,
                                         const double* scales, double* losses, Index count) {
  using namespace simd;
  using Wide = Packet<double>;
  const auto loss = [=]<class P>(Index i, P /*zero*/) {
    const P value = ploadu<P>(values + i);
    const P lost = pmul(psub(ploadu<P>(bars + i), pmax(value, pmul(pset1<P>(flip), value))),
                        ploadu<P>(scales + i));
    pstoreu(losses + i, lost);
    return lost;
  };
  constexpr Index step = lanes<double>;
  const Index whole = count - count % (2 * step);
  Wide even{};
  Wide odd{};
  for (Index i = 0; i < whole; i += 2 * step) {
    even = pmin(even, loss(i, even));
    odd = pmin(odd, loss(i + step, odd));
  }
  double least = predux_min(pmin(even, odd));
  for (Index i = whole; i < count; ++i) least = std::min(least, loss(i, 0.0));
  if (!(least < 0)) return -1;
  for (Index i = 0; i < whole; i += 2 * step) {
    const unsigned hits = at_most(ploadu<Wide>(losses + i), least) |
                          at_most(ploadu<Wide>(losses + i + step), least) << step;
    if (hits != 0) return i + std::countr_zero(hits);
  }
  return std::min_element(losses + whole, losses + count) - losses;
}

}  // namespace percept::inline PERCEPT_ABI::detail
