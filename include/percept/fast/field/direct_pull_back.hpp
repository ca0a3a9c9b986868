// The pull-back of DirectSum's drive, in one pass. The clamp's slope is even, so with v the weights
//
//     out(p) = sum over q of [v(p) w(p, q) - v(q) w(q, p)] s'(a(p) - a(q)).
#pragma once

#include <percept/fast/field/direct_sum.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
class DirectPullBack {
 public:
  [[gnu::cold]] DirectPullBack(const SeparableStencil& stencil, double slope)
      : slope_(T(slope)),
        cols_(stencil.cols),
        channels_(both_ways(stencil.channels)),
        rows_(both_ways(stencil.rows)),
        field_(Shape{stencil.channels.size(), stencil.rows.size(), DirectSum<T>::padded(cols_)}),
        weights_(field_.shape()) {
    for (const double tap : cols_.taps()) taps_.push_back(T(tap));
    if (cols_.border() != Border::replicate) return;
    const Stencil inner = Stencil(cols_.taps(), cols_.size(), Border::zero).adjoint();
    for (Index col = 0; col < cols_.size(); col += std::max<Index>(cols_.size() - 1, 1)) {
      ends_.push_back({col, cols_.adjoint()(col)});
      ends_.back().surplus.weights -= inner(col).weights;
    }
  }

  void operator()(const T* field, const T* weights, T* out) {
    const Index rows = field_.rows();
    const Index cols = cols_.size();
    const Border unseen = ends_.empty() ? cols_.border() : Border::zero;
    parallel_chunks(field_.channels() * rows, 32, [&](Index first, Index count) {
      for (Index line = first; line < first + count; ++line) {
        const Index at = line * field_.cols();
        pad_row(field + line * cols, slope_, cols_, cols_.border(), field_.values().data() + at,
                field_.cols());
        pad_row(weights + line * cols, slope_, cols_, unseen, weights_.values().data() + at,
                field_.cols());
      }
    });
    parallel_chunks(field_.channels() * rows, 8, [&](Index first, Index count) {
      for (Index line = first; line < first + count; ++line)
        sum(line / rows, line % rows, out + line * cols);
    });
  }

 private:
  using Packet = simd::Packet<T>;
  static constexpr int packets = 4;

  /// Along one axis: a neighbour q, with w(p, q) and w(q, p).
  struct Link {
    Index other;
    double to, from;
  };
  using Links = std::vector<List<Link>>;

  /// An outermost column, and the weight that others give it as it stands in beyond the border.
  struct End {
    Index col;
    BandRow surplus;
  };

  static Links both_ways(const Stencil& stencil) {
    Links links(std::size_t(stencil.size()));
    const Stencil adjoint = stencil.adjoint();
    for (Index p = 0; p < stencil.size(); ++p) {
      const BandRow to = stencil(p);
      const BandRow from = adjoint(p);
      for (Index q = std::min(to.first, from.first); q < std::max(to.end(), from.end()); ++q) {
        const auto at = [q](const BandRow& row) {
          return q >= row.first && q < row.end() ? row.weights[q - row.first] : 0;
        };
        if (at(to) + at(from) > 0) links[std::size_t(p)].push_back({q, at(to), at(from)});
      }
    }
    return links;
  }

  /// Calls `use(offset of a padded row, to, from)` for the rows that meet this one.
  EIGEN_ALWAYS_INLINE void each_row(Index k, Index row,
                                    const std::invocable<Index, T, T> auto& use) const {
    for (const Link& c : channels_[std::size_t(k)]) {
      for (const Link& y : rows_[std::size_t(row)]) {
        if (std::max(c.to * y.to, c.from * y.from) >= DirectSum<T>::negligible)
          use((c.other * field_.rows() + y.other) * field_.cols(), T(c.to * y.to),
              T(c.from * y.from));
      }
    }
  }

  [[gnu::flatten]] void sum(Index k, Index row, T* out) const {
    using namespace simd;
    constexpr Index span = packets * Index{lanes<T>};
    const T* const a = field_.values().data();
    const T* const v = weights_.values().data();
    const Index own = (k * field_.rows() + row) * field_.cols() + cols_.radius();
    for (Index x = 0; x < cols_.size(); x += span) {
      Tile<T, 1, packets> total;
      each_row(k, row, [&](Index line, T to, T from) {
        Tile<T, 2, packets> sums;
        for (Index i = line + x; const T tap : taps_) {
#pragma GCC unroll 4
          for (int j = 0; j < packets; ++j) {
            const Index at = j * Index{lanes<T>};
            const Packet gap = psub(ploadu<Packet>(a + own + x + at), ploadu<Packet>(a + i + at));
            const Packet share = where_under(pabs(gap), pset1<Packet>(T(1)), pset1<Packet>(tap));
            sums[j] = padd(sums[j], share);
            sums[packets + j] = pmadd(share, ploadu<Packet>(v + i + at), sums[packets + j]);
          }
          ++i;
        }
#pragma GCC unroll 4
        for (int j = 0; j < packets; ++j) {
          const Packet mine =
              pmul(pset1<Packet>(to), ploadu<Packet>(v + own + x + j * Index{lanes<T>}));
          total[j] = pmadd(mine, sums[j], pmadd(pset1<Packet>(-from), sums[packets + j], total[j]));
        }
      });
      T sums[std::size_t(span)];
      total.store(sums, 0);
      std::copy_n(sums, std::min(span, cols_.size() - x), out + x);
    }
    for (const End& end : ends_) {
      each_row(k, row, [&](Index line, T /*to*/, T from) {
        T sum = 0;
        for (Index i = line + cols_.radius() + end.surplus.first;
             const double share : end.surplus.weights) {
          sum += T(std::abs(a[own + end.col] - a[i]) < 1) * T(share) * v[i];
          ++i;
        }
        out[end.col] -= from * sum;
      });
    }
  }

  T slope_;
  Stencil cols_;
  Links channels_, rows_;
  Volume<T> field_, weights_;  ///< Padded, and times the slope.
  List<T> taps_;
  std::vector<End> ends_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
