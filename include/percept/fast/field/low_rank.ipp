// The definitions of low_rank.hpp.
#pragma once

#include <percept/fast/field/low_rank.hpp>
#include <percept/fast/field/pair_expansion.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
class LowRankDrive {
 public:
  LowRankDrive(Smoothing<T> smooth, Response s, Shape shape)
      : smooth_(std::move(smooth)),
        s_(std::move(s)),
        shares_(shape),
        terms_{Volume<T>(shape), Volume<T>(shape)} {}

  /// With `Slopes` it gives the derivative by a(p) alone. With `weights` too, left and right change
  /// places, and each q counts by its weight.
  template <bool Slopes = false>
  void run(const Volume<T>& field, Volume<T>& out, const T* weights = nullptr) {
    const auto [low, high] = value_range(field);
    if (Levels<T> levels(low, high, s_.slope); levels != levels_) {
      expansion_ = PairExpansion<T>(levels, s_);
      levels_ = std::move(levels);
    }
    locate(field, out);
    // One pass adds two terms that have been smoothed, and puts the next two in their place.
    const Index terms = expansion_.terms();
    for (Index first = -2; first < terms; first += 2) {
      for (Index j = std::max<Index>(first, 0); j < std::min(first + 2, terms); ++j)
        smooth_(terms_[j - first]);
      tabulate(first, weights != nullptr);
      if constexpr (Slopes) differentiate();
      parallel_chunks(out.values().size(), chunk, [&](Index at, Index count) {
        exchange(at, count, out.values().data());
        if constexpr (Slopes) {
          for (Volume<T>& term : terms_) {
            if (weights != nullptr) multiply_run(weights + at, term.values().data() + at, count);
          }
        }
      });
    }
  }

 private:
  static constexpr Index chunk = 1 << 14;
  /// The table's row for a node: two lefts and two rights, and their rises to the next node.
  static constexpr int row = 8;
  static constexpr int lanes = simd::lanes<T>;
  static constexpr int useful = std::min(lanes, row);  ///< Of a packet that is read from a row.

  void tabulate(Index first, bool swapped) {
    table_.assign(std::size_t(row * expansion_.nodes() + lanes), T(0));
    for (Index part = 0, j = first; part < 4; ++part, ++j) {
      if (j < 0 || j >= expansion_.terms()) continue;
      const Vector<T> values = (part < 2) != swapped ? expansion_.left(j) : expansion_.right(j);
      for (Index i = 0; i + 1 < values.size(); ++i) {
        table_[std::size_t(row * i + part)] = values[i];
        table_[std::size_t(row * i + part + 4)] = values[i + 1] - values[i];
      }
    }
  }

  /// Puts the slopes of the two lefts in their place.
  void differentiate() {
    for (Index i = 0; i + 1 < expansion_.nodes(); ++i) {
      T* const lefts = table_.data() + row * i;
      for (Index part = 0; part < 2; ++part)
        lefts[part] =
            std::exchange(lefts[part + 4], T(0)) * T(levels_.per_unit() / expansion_.gap(i));
    }
  }

  /// Finds each element's row of the table, and its share of the way to the next, and clears the
  /// sums.
  void locate(const Volume<T>& field, Volume<T>& out) {
    int* const nodes = nodes_.reserve(field.values().size());
    parallel_chunks(field.values().size(), chunk, [&](Index first, Index count) {
      T* const shares = shares_.values().data() + first;
      levels_.locate(field.values().data() + first, shares, count, {0, levels_.size()});
      const auto split = T(expansion_.split());
      for (Index i = 0; i < count; ++i) {
        const T place = shares[i] * split;
        nodes[first + i] = row * int(place);
        shares[i] = place - T(int(place));
      }
      for (Volume<T>* sums : {&terms_[0], &terms_[1], &out})
        std::fill_n(sums->values().data() + first, count, T(0));
    });
  }

  [[gnu::flatten]] void exchange(Index first, Index count, T* out) {
    using namespace simd;
    const T* const table = table_.data();
    const int* const nodes = nodes_.data() + first;
    const T* const shares = shares_.values().data() + first;
    T* const one = terms_[0].values().data() + first;
    T* const two = terms_[1].values().data() + first;
    T* const sums = out + first;
    for_each<T>(count, [=]<class P>(Index i, P /*zero*/) {
      P looked[row];
      if constexpr (std::same_as<P, T>) {
        std::copy_n(table + nodes[i], row, looked);
      } else {
#pragma GCC unroll 4
        for (int part = 0; part < row; part += lanes) {
          Square<T> square;
#pragma GCC unroll 16
          for (int k = 0; k < lanes; ++k) square.packet[k] = ploadu<P>(table + nodes[i + k] + part);
          transpose(square);
#pragma GCC unroll 8
          for (int k = 0; k < useful; ++k) looked[part + k] = square.packet[k];
        }
      }
      const auto value = [&, share = ploadu<P>(shares + i)](int part) {
        return pmadd(share, looked[part + 4], looked[part]);
      };
      const P sum = pmadd(value(0), ploadu<P>(one + i), ploadu<P>(sums + i));
      pstoreu(sums + i, pmadd(value(1), ploadu<P>(two + i), sum));
      pstoreu(one + i, value(2));
      pstoreu(two + i, value(3));
    });
  }

  Smoothing<T> smooth_;
  Response s_;
  Levels<T> levels_;
  PairExpansion<T> expansion_;
  Buffer<int> nodes_;
  Volume<T> shares_, terms_[2];
  std::vector<T> table_;
};

template <Real T>
PreparedDrive<T> low_rank_lhe(Smoothing<T> smooth, const Response& s, Shape shape) {
  return {shape, [drive = std::make_shared<LowRankDrive<T>>(std::move(smooth), s, shape)](
                     const Volume<T>& field, Volume<T>& out) { drive->run(field, out); }};
}

template <Real T>
PullBack<T> low_rank_pull_back(Smoothing<T> smooth, Smoothing<T> adjoint, const Response& s,
                               Shape shape) {
  return [own = std::make_shared<LowRankDrive<T>>(std::move(smooth), s, shape),
          others = std::make_shared<LowRankDrive<T>>(std::move(adjoint), s, shape),
          part = Volume<T>(shape)](const Volume<T>& field, const Volume<T>& weights,
                                   Volume<T>& out) mutable {
    own->template run<true>(field, part);
    others->template run<true>(field, out, weights.values().data());
    add_weighted(part, weights, out);
  };
}

}  // namespace percept::inline PERCEPT_ABI::detail
