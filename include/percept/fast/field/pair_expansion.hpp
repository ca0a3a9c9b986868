// s(a - b) as a sum of few products, left(a) right(b).
#pragma once

#include <percept/fast/field/levels.hpp>
#include <percept/fast/field/response.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// The leading singular vectors of s(a - b), on nodes between the levels.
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
  /// From node i to the next, in cells.
  double gap(Index i) const {
    return double(nodes_[std::size_t(i + 1)] - nodes_[std::size_t(i)]) / double(split_);
  }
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
      if (rest.colwise().squaredNorm().maxCoeff(&largest) < T(1e-6) * negligible * negligible)
        break;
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

}  // namespace percept::inline PERCEPT_ABI::detail
