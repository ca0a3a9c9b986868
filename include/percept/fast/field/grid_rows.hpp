// Weighted sums of the bilateral grid's rows of nodes, which skip the levels that a row lacks.
#pragma once

#include <percept/fast/field/levels.hpp>
#include <percept/fast/tile.hpp>
#include <percept/fast/transpose.hpp>
#include <percept/transforms/detail/band.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Indexed (level, node column). It is 0 from its range to the next whole chunk of RowMix.
template <Real T>
struct NodeRow {
  const T* values;
  LevelRange range;
};

/// A few sums advance together, so that the terms that they share are read once.
template <Real T>
class RowMix {
 public:
  static constexpr int most = 6;  ///< Sums.
  static constexpr Index chunk = 8 * Index{simd::lanes<T>};
  static constexpr Index ahead = 256;  ///< It prefetches this far beyond a row.
  using Ranges = std::array<LevelRange, most>;

  /// Of one source. `begin` and `end` are offsets within its row.
  struct Term {
    const T* values;
    Index begin, end;
    const T* weights;
  };
  using Scratch = List<Term>;

  RowMix() = default;

  /// Sum i has the weights `rows(first + i)`, but for those up to `negligible`.
  [[gnu::cold]] RowMix(const BandRows& rows, Index first, Index count, double negligible) {
    std::array<BandRow, most> sums;
    Index low = std::numeric_limits<Index>::max();
    Index end = 0;
    for (Index i = 0; i < count; ++i) {
      const BandRow& sum = sums[std::size_t(i)] = rows(first + i);
      low = std::min(low, sum.first);
      end = std::max(end, sum.end());
    }
    for (Index row = low; row < end; ++row) {
      Source source{row, {}};
      bool used = false;
      for (std::size_t i = 0; Index(i) < count; ++i) {
        if (row < sums[i].first || row >= sums[i].end()) continue;
        const double weight = sums[i].weights[row - sums[i].first];
        if (std::abs(weight) <= negligible) continue;
        source.weights[i] = T(weight);
        used = true;
      }
      if (used) sources_.push_back(source);
    }
  }

  /// Writes all `most` rows of `out` from the NodeRow `source(j)`, and returns their levels.
  Ranges operator()(const std::invocable<Index> auto& source, Index width, Strided<T> out,
                    Scratch& scratch) const {
    if (scratch.size() < 2 * sources_.size()) scratch = Scratch(2 * sources_.size());
    Ranges ranges;
    Term* end = scratch.data();
    for (const auto& [row, weights] : sources_) {
      const auto [values, levels] = source(row);
      if (levels.empty()) continue;
      *end++ = {values, levels.low * width / chunk * chunk, levels.high * width, weights.data()};
      for (std::size_t i = 0; i < most; ++i) {
        if (weights[i] != 0) ranges[i].include(levels);
      }
    }
    add_up(scratch.data(), end, out);
    return ranges;
  }

 private:
  struct Source {
    Index row;
    std::array<T, most> weights;
  };

  /// The terms end at `active`, where there is room for as many again.
  static void add_up(const Term* terms, Term* active, Strided<T> out) {
    using Sums = Tile<T, most, simd::registers / 8>;
    Index begin = std::numeric_limits<Index>::max();
    Index end = 0;
    for (const Term* term = terms; term < active; ++term) {
      begin = std::min(begin, term->begin);
      end = std::max(end, term->end);
    }
    for (Index first = begin; first < end; first += chunk) {
      Term* stop = active;
      for (const Term* term = terms; term < active; ++term) {
        if (first >= term->begin && first < term->end) *stop++ = *term;
      }
      for (Index at = first; at < first + chunk; at += Sums::cols) {
        Sums sums;
        for (const Term* term = active; term < stop; ++term) {
          simd::prefetch(term->values + at + ahead, Sums::cols);
          sums.add(term->weights, 1, 0, term->values + at, 0, 1);
        }
        sums.store(out.data + at, out.stride);
      }
    }
  }

  List<Source> sources_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
