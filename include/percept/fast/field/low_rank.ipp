// The definitions of low_rank.hpp.
#pragma once

#include <percept/fast/field/levels.hpp>
#include <percept/fast/field/low_rank.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// The terms of s(a - b), tabulated on nodes.
template <Real T>
class PairExpansion {
 public:
  PairExpansion() = default;

  PairExpansion(const Levels<T>& levels, const Response& s)
      : split_(levels.size() <= most_levels ? 3 : 1) {
    for (Index i = 0; i <= (levels.size() - 1) * split_; ++i) {
      const Index below = i / split_;
      const Index part = i % split_;
      nodes_.push_back((split_ - part) * levels.cell(below) +
                       part * levels.cell(below + (part > 0 ? 1 : 0)));
    }
    const Index reach = nodes_.back() - nodes_.front();
    values_.resize(2 * reach + 1);
    for (Index r = -reach; r <= reach; ++r)
      values_[reach + r] = T(s(double(r) / (levels.per_unit() * double(split_))));
    // With about half as many terms as levels, a clamp errs as much as it does on the levels.
    if (split_ > 1) compress(levels.size() * 5 / 9 + 2, T(0.2 * s.height));
  }

  Index split() const { return split_; }  ///< Nodes from one level to the next.
  Index nodes() const { return std::ssize(nodes_); }
  Index terms() const { return split_ > 1 ? std::ssize(left_) : nodes(); }

  Vector<T> left(Index j) const { return split_ > 1 ? left_[std::size_t(j)] : column(j); }
  Vector<T> right(Index j) const {
    if (split_ > 1) return right_[std::size_t(j)];
    return Vector<T>::Unit(nodes(), j);
  }

 private:
  // Beyond this, compressing takes longer than it saves, and each level is a term.
  static constexpr Index most_levels = 600;

  Vector<T> column(Index j) const {
    const T* const at = values_.data() + values_.size() / 2;
    Vector<T> values(nodes());
    for (Index i = 0; i < nodes(); ++i)
      values[i] = at[nodes_[std::size_t(i)] - nodes_[std::size_t(j)]];
    return values;
  }

  /// Takes off the largest term, found by power iteration, until what is left is `negligible`.
  void compress(Index most, T negligible) {
    Matrix<T> rest(nodes(), nodes());
    for (Index j = 0; j < nodes(); ++j) rest.col(j) = column(j);
    // Terms in pairs keep s(a - a) at 0, and so a flat region at rest.
    const bool odd = (values_ + values_.reverse()).cwiseAbs().maxCoeff() < T(1e-4) * negligible;
    Vector<T> u(nodes());
    Vector<T> v(nodes());
    while (terms() < most) {
      Index largest = 0;
      if (rest.colwise().squaredNorm().maxCoeff(&largest) < T(1e-6) * negligible * negligible) break;
      u = rest.col(largest);
      for (int round = 0; round < 4; ++round) {
        for (Index j = 0; j < nodes(); ++j) v[j] = rest.col(j).dot(u);
        v.stableNormalize();
        u.noalias() = rest * v;
      }
      // The first terms hold the linear part of s, on which faint contrasts depend.
      if (u.norm() < negligible && terms() >= 4) break;
      take(u, v, rest);
      if (odd) take(-v, u, rest);
    }
  }

  void take(const Vector<T>& left, const Vector<T>& right, Matrix<T>& rest) {
    for (Index j = 0; j < nodes(); ++j) add_scaled(left.data(), -right[j], &rest(0, j), nodes());
    left_.push_back(left);
    right_.push_back(right);
  }

  Index split_ = 1;
  std::vector<Index> nodes_;  ///< In cells over `split_`.
  Vector<T> values_;          ///< Of s, at every difference of that unit.
  std::vector<Vector<T>> left_, right_;
};

template <Real T>
class LowRankDrive {
 public:
  LowRankDrive(Smoothing<T> smooth, Response s, Shape shape)
      : smooth_(std::move(smooth)), s_(std::move(s)), shares_(shape), term_(shape) {}

  void operator()(const Volume<T>& field, Volume<T>& out) {
    const auto [low, high] = value_range(field);
    if (Levels<T> levels(low, high, s_.slope); levels != levels_) {
      expansion_ = PairExpansion<T>(levels, s_);
      levels_ = std::move(levels);
    }
    locate(field, out);
    // One pass adds a term that has been smoothed, and puts the next in its place.
    const Vector<T> none = Vector<T>::Zero(expansion_.nodes());
    const Index terms = expansion_.terms();
    for (Index j = 0; j <= terms; ++j) {
      if (j > 0) smooth_(term_);
      exchange(j > 0 ? expansion_.left(j - 1) : none, j < terms ? expansion_.right(j) : none, out);
    }
  }

 private:
  static constexpr Index chunk = 1 << 14;
  struct Node {
    T left, right;
    T left_rise, right_rise;  ///< To the next node.
  };

  /// Finds each element's node and its share of the way to the next, and clears the sums.
  void locate(const Volume<T>& field, Volume<T>& out) {
    int* const nodes = nodes_.reserve(field.values().size());
    parallel_chunks(field.values().size(), chunk, [&](Index first, Index count) {
      T* const shares = shares_.values().data() + first;
      levels_.locate(field.values().data() + first, shares, count, {0, levels_.size()});
      const auto split = T(expansion_.split());
      for (Index i = 0; i < count; ++i) {
        const T place = shares[i] * split;
        nodes[first + i] = int(place);
        shares[i] = place - T(int(place));
      }
      for (Volume<T>* sums : {&term_, &out}) std::fill_n(sums->values().data() + first, count, T(0));
    });
  }

  void exchange(const Vector<T>& left, const Vector<T>& right, Volume<T>& out) {
    std::vector<Node> table(std::size_t(left.size()));
    for (Index i = 0; i + 1 < left.size(); ++i)
      table[std::size_t(i)] = {left[i], right[i], left[i + 1] - left[i], right[i + 1] - right[i]};
    parallel_chunks(out.values().size(), chunk, [&](Index first, Index count) {
      const Node* const rows = table.data();
      const int* const nodes = nodes_.data() + first;
      const T* const shares = shares_.values().data() + first;
      T* const term = term_.values().data() + first;
      T* const sums = out.values().data() + first;
      for (Index i = 0; i < count; ++i) {
        const Node node = rows[nodes[i]];
        const T share = shares[i];
        sums[i] += (node.left + share * node.left_rise) * term[i];
        term[i] = node.right + share * node.right_rise;
      }
    });
  }

  Smoothing<T> smooth_;
  Response s_;
  Levels<T> levels_;
  PairExpansion<T> expansion_;
  Buffer<int> nodes_;
  Volume<T> shares_, term_;
};

template <Real T>
PreparedDrive<T> low_rank_lhe(Smoothing<T> smooth, const Response& s, Shape shape) {
  return {shape, [drive = std::make_shared<LowRankDrive<T>>(std::move(smooth), s, shape)](
                     const Volume<T>& field, Volume<T>& out) { (*drive)(field, out); }};
}

}  // namespace percept::inline PERCEPT_ABI::detail
