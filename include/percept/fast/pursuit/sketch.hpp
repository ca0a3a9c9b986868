// A dense matrix at 16 bits an entry: the upper half of each float, rounded.
//
// A' r is bound by memory, so this gives it up to four times as fast. Entry j is then within
// doubt() |a_j| |r| of the truth, which rules out nearly every column that a solver has no use for.
#pragma once

#include <bit>
#include <percept/core/detail/memory.hpp>
#include <percept/core/linear_operator.hpp>
#include <percept/fast/pursuit/columns.hpp>

namespace percept::inline PERCEPT_ABI::detail {

class Sketch {
 public:
  /// Reads `matrix` once, along its lines.
  explicit Sketch(const DenseView& matrix)
      : matrix_(matrix),
        blocks_(ceil_div(matrix.length(), block)),
        squares_(Vector<float>::Zero(matrix.cols + block)) {
    words_.reserve(matrix.lines() * blocks_ * lanes);
    matrix.visit([&](const auto* data) {
      share([&](Index first, Index count) {
        if (matrix.by_rows) return read_rows(data, first, count);
        read_columns(data, first, count);
      });
    });
  }

  /// Those of the columns, to the precision of float, and of no use outside its range.
  auto squared_lengths() const { return squares_.head(matrix_.cols); }

  /// The rounding of each entry, and that of a sum in float.
  double doubt() const { return 0x1p-8 + double(matrix_.rows + 64) * 0x1p-23; }

  /// A pass over a large matrix takes little longer for this many vectors than for one.
  static constexpr Index batch = 4;

  /// About A' r, for each column r of `vectors`: one, or a batch.
  Matrix<double> adjoint(const Matrix<double>& vectors) const {
    const Index count = vectors.cols() == 1 ? 1 : batch;
    Matrix<float> in = Matrix<float>::Zero(padded_stride(matrix_.rows + block + 4), count);
    Matrix<float> out = Matrix<float>::Zero(padded_stride(matrix_.cols + block + 4), count);
    double scales[batch];
    for (Index k = 0; k < vectors.cols(); ++k) {
      scales[k] = vectors.col(k).cwiseAbs().maxCoeff();
      if (scales[k] > 0) narrow(&vectors(0, k), 1 / scales[k], &in(0, k), matrix_.rows);
    }
    share([&](Index first, Index some) {
      if (matrix_.by_rows && count == 1) return sum_rows<4, 1>(in, first, some, out);
      if (matrix_.by_rows) return sum_rows<4, batch>(in, first, some, out);
      if (count == 1) return dot_columns<4, 1>(in, first, some, out);
      dot_columns<2, batch>(in, first, some, out);
    });
    Matrix<double> pulls(matrix_.cols, vectors.cols());
    for (Index k = 0; k < pulls.cols(); ++k)
      pulls.col(k) = scales[k] * out.col(k).head(matrix_.cols).cast<double>();
    return pulls;
  }

 private:
  using Floats = simd::Packet<float>;
  static constexpr Index lanes = simd::lanes<float>;
  /// Entries in a packet of words: the first half in their low bits, and the rest in their high.
  static constexpr Index block = 2 * lanes;
  static constexpr std::uint32_t high_bits = 0xFFFF0000;

  struct Pair {
    Floats low, high;
  };

  /// Gives threads columns, or of a matrix stored by rows, blocks of them.
  void share(const std::invocable<Index, Index> auto& work) const {
    if (matrix_.by_rows) return parallel_chunks(blocks_, 2048 / block, work);
    parallel_chunks(matrix_.cols, 4 * ceil_div(1 << 17, matrix_.rows), work);
  }

  const std::uint32_t* line(Index i) const {
    return words_.data() + std::min(i, matrix_.lines() - 1) * blocks_ * lanes;
  }

  // These two are loops of a fixed length, so that compilers vectorise them at -O2.
  template <Real S>
  static EIGEN_ALWAYS_INLINE Pair pack(const S* values, std::uint32_t* words) {
    float narrow[block];
    for (Index i = 0; i < block; ++i) narrow[i] = float(values[i]);
    const auto rounded = [&](Index i) { return std::bit_cast<std::uint32_t>(narrow[i]) + 0x8000; };
    for (Index i = 0; i < lanes; ++i)
      words[i] = rounded(i) >> 16 | (rounded(lanes + i) & high_bits);
    return {simd::ploadu<Floats>(narrow), simd::ploadu<Floats>(narrow + lanes)};
  }

  static EIGEN_ALWAYS_INLINE Pair unpack(const std::uint32_t* words) {
    std::uint32_t low[lanes];
    std::uint32_t high[lanes];
    for (Index i = 0; i < lanes; ++i) low[i] = words[i] << 16;
    for (Index i = 0; i < lanes; ++i) high[i] = words[i] & high_bits;
    Pair pair;
    std::memcpy(&pair.low, low, sizeof low);
    std::memcpy(&pair.high, high, sizeof high);
    return pair;
  }

  /// Block `b` of line `i`.
  template <Real S>
  EIGEN_ALWAYS_INLINE Pair read(const S* data, Index i, Index b) {
    const S* const values = data + i * matrix_.stride + b * block;
    std::uint32_t* const words = words_.data() + (i * blocks_ + b) * lanes;
    if (const Index left = matrix_.length() - b * block; left < block) [[unlikely]] {
      S last[block]{};
      std::copy_n(values, left, last);
      return pack(last, words);
    }
    simd::prefetch(values + 1024 / sizeof(S), block);
    return pack(values, words);
  }

  template <Real S>
  void read_columns(const S* data, Index first, Index count) {
    using namespace simd;
    for (Index j = first; j < first + count; ++j) {
      Pair sums{};
      for (Index b = 0; b < blocks_; ++b) {
        const auto [low, high] = read(data, j, b);
        sums = {pmadd(low, low, sums.low), pmadd(high, high, sums.high)};
      }
      squares_[j] = predux(padd(sums.low, sums.high));
    }
  }

  template <Real S>
  void read_rows(const S* data, Index first, Index count) {
    using namespace simd;
    for (Index i = 0; i < matrix_.rows; ++i) {
      for (Index b = first; b < first + count; ++b) {
        const auto [low, high] = read(data, i, b);
        float* const sums = squares_.data() + b * block;
        pstoreu(sums, pmadd(low, low, ploadu<Floats>(sums)));
        pstoreu(sums + lanes, pmadd(high, high, ploadu<Floats>(sums + lanes)));
      }
    }
  }

  /// `Lines` at a time, for `Count` vectors.
  template <int Lines, int Count>
  void dot_columns(const Matrix<float>& in, Index first, Index count, Matrix<float>& out) const {
    using namespace simd;
    for (Index j = first; j < first + count; j += Lines) {
      const std::uint32_t* words[std::size_t{Lines}];
      for (int i = 0; i < Lines; ++i) words[i] = line(j + i);
      const std::uint32_t* const next = line(j + Lines);
      Floats sums[std::size_t{Lines} * Count]{};
      for (Index b = 0; b < blocks_; ++b) {
        Pair entries[std::size_t{Lines}];
#pragma GCC unroll 4
        for (int i = 0; i < Lines; ++i) {
          if (i * lanes % 16 == 0) prefetch(next + (Lines * b + i) * lanes);
          entries[i] = unpack(words[i] + b * lanes);
        }
#pragma GCC unroll 4
        for (int k = 0; k < Count; ++k) {
          const Pair r{ploadu<Floats>(&in(b * block, k)),
                       ploadu<Floats>(&in(b * block + lanes, k))};
#pragma GCC unroll 4
          for (int i = 0; i < Lines; ++i) {
            Floats& sum = sums[k * Lines + i];
            sum = pmadd(entries[i].high, r.high, pmadd(entries[i].low, r.low, sum));
          }
        }
      }
#pragma GCC unroll 8
      for (int i = 0; i < Lines * Count; ++i) out(j + i % Lines, i / Lines) = predux(sums[i]);
    }
  }

  template <int Lines, int Count>
  void sum_rows(const Matrix<float>& in, Index first, Index count, Matrix<float>& out) const {
    using namespace simd;
    float* const sums = out.data();
    const Index stride = out.rows();
    for (Index top = 0; top < matrix_.rows; top += Lines) {
      const std::uint32_t* words[std::size_t{Lines}];
      float weights[std::size_t{Lines} * Count];
      for (int i = 0; i < Lines; ++i) words[i] = line(top + i);
      for (int i = 0; i < Lines * Count; ++i) weights[i] = in(top + i % Lines, i / Lines);
      const Index ahead = line(top + Lines) - words[0];
      for (Index b = first; b < first + count; ++b) {
        Pair entries[std::size_t{Lines}];
#pragma GCC unroll 4
        for (int i = 0; i < Lines; ++i) {
          prefetch(words[i] + ahead + b * lanes);
          entries[i] = unpack(words[i] + b * lanes);
        }
#pragma GCC unroll 4
        for (int k = 0; k < Count; ++k) {
          float* const at = sums + k * stride + b * block;
          Pair sum{ploadu<Floats>(at), ploadu<Floats>(at + lanes)};
#pragma GCC unroll 4
          for (int i = 0; i < Lines; ++i) {
            const auto weight = pset1<Floats>(weights[k * Lines + i]);
            sum = {pmadd(entries[i].low, weight, sum.low),
                   pmadd(entries[i].high, weight, sum.high)};
          }
          pstoreu(at, sum.low);
          pstoreu(at + lanes, sum.high);
        }
      }
    }
  }

  DenseView matrix_;
  Index blocks_;  ///< In a line.
  Buffer<std::uint32_t> words_;
  Vector<float> squares_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
