// Weighted sums of the bilateral grid's rows of nodes, which skip the levels that a row lacks.
#pragma once

#include <percept/core/detail/tile.hpp>
#include <percept/models/neural_field/detail/levels.hpp>
#include <percept/transforms/detail/band.hpp>

namespace percept::detail {

/// Several sums advance together, so that the terms that they share are read once.
template <Real T>
class RowCombination {
 public:
  static constexpr Index chunk = Tile<T, 1, 8>::cols;

  /// A row of nodes, indexed (level, node column). It is 0 from its range to the next whole chunk.
  struct Term {
    const T* values;
    LevelRange range;
  };

  RowCombination& cleared() {
    addends_.clear();
    sums_.clear();
    begin_ = std::numeric_limits<Index>::max();
    end_ = 0;
    return *this;
  }

  /// Plans the sum of `term(i)` times weight i, but for weights up to `negligible`.
  LevelRange add(const BandRow& weights, double negligible, Index width, T* out,
                 const std::invocable<Index> auto& term) {
    LevelRange all;
    const std::size_t first = addends_.size();
    for (Index i = weights.first; i < weights.end(); ++i) {
      const double weight = weights.weights[i - weights.first];
      const auto [values, levels] = term(i);
      if (std::abs(weight) <= negligible || levels.empty()) continue;
      addends_.push_back(
          {values, levels.low * width / chunk * chunk, levels.high * width, T(weight)});
      all.include(levels);
    }
    sums_.push_back(
        {out, all.low * width / chunk * chunk, all.high * width, first, addends_.size()});
    begin_ = std::min(begin_, sums_.back().begin);
    end_ = std::max(end_, sums_.back().end);
    return all;
  }

  void run() const {
    const Addend* const addends = addends_.data();
    for (Index at = begin_; at < end_; at += chunk) {
      for (const auto& [out, begin, end, first, last] : sums_) {
        if (at < begin || at >= end) continue;
        Tile<T, 1, 8> sum;
        for (const Addend *term = addends + first, *stop = addends + last; term < stop; ++term) {
          if (at >= term->begin && at < term->end)
            sum.add(&term->weight, 0, 0, term->values + at, 0, 1);
        }
        sum.store(out + at, 0);
      }
    }
  }

 private:
  // `begin` and `end` are offsets within a row.
  struct Addend {
    const T* values;
    Index begin, end;
    T weight;
  };
  struct Sum {
    T* out;
    Index begin, end;
    std::size_t first, last;  ///< Its addends.
  };

  std::vector<Addend> addends_;
  std::vector<Sum> sums_;
  Index begin_ = 0, end_ = 0;
};

}  // namespace percept::detail
