// A truncated Gaussian at a cost that does not depend on its width (after Sugimoto & Kamata 2015).
//
// Within the window |d| <= r the taps are fitted by a few cosines. The windowed sum F of one cosine
// obeys, with s_j(n) = x(n + j) + x(n - j),
//
//     F(n+1) - 2 F(n) + F(n-1) = -4 sin^2(w/2) F(n) + cos(w r) s_(r+1)(n) - cos(w (r+1)) s_r(n).
//
// Stepping F and its difference, rather than two values of F, keeps single precision enough.
#pragma once

#include <numbers>
#include <percept/core/detail/memory.hpp>
#include <percept/transforms/detail/axis_filter.hpp>

namespace percept::detail {

inline Eigen::ArrayXd gaussian_taps(double sigma, Index radius) {
  if (sigma < 0.1) return Eigen::ArrayXd::Ones(1);  // The next tap is under 1e-21.
  const auto offsets = Eigen::ArrayXd::LinSpaced(2 * radius + 1, -double(radius), double(radius));
  const Eigen::ArrayXd taps = (-0.5 * (offsets / sigma).square()).exp();
  return taps / taps.sum();
}

/// Least squares by modified Gram-Schmidt, then scaled so that the taps sum to 1.
inline Eigen::ArrayXd fit_taps(const Eigen::ArrayXXd& waves, Eigen::ArrayXd rest) {
  const Index count = waves.cols();
  Eigen::ArrayXXd basis = waves;
  Eigen::ArrayXXd recipe = Eigen::MatrixXd::Identity(count, count);
  Eigen::ArrayXd amplitudes = Eigen::ArrayXd::Zero(count);
  for (Index m = 0; m < count; ++m) {
    const double norm = basis.col(m).square().sum();
    const double share = (basis.col(m) * rest).sum() / norm;
    rest -= share * basis.col(m);
    amplitudes += share * recipe.col(m);
    for (Index later = m + 1; later < count; ++later) {
      const double overlap = (basis.col(m) * basis.col(later)).sum() / norm;
      basis.col(later) -= overlap * basis.col(m);
      recipe.col(later) -= overlap * recipe.col(m);
    }
  }
  return amplitudes / (1 - rest.sum());
}

struct CosineFit {
  Eigen::ArrayXXd terms;          ///< For each cosine, the three factors of its recurrence.
  std::vector<Stencil> stencils;  ///< For each, the sums that start it.

  CosineFit(double sigma, Index radius, Index size, Border border, Index count) : terms(count, 3) {
    // The half-period at which aliasing and the terms left out would cause equal errors.
    const double reach = double(radius) / sigma;
    const double half =
        sigma * (reach + std::sqrt(reach * reach + 8 * std::numbers::pi * (double(count) + 0.5))) /
        4;
    Eigen::ArrayXXd waves(2 * radius + 1, count);
    const auto frequency = [&](Index m) { return (double(m) + 0.5) * std::numbers::pi / half; };
    for (Index m = 0; m < count; ++m) {
      for (Index d = 0; d <= radius; ++d)
        waves(radius - d, m) = waves(radius + d, m) = std::cos(frequency(m) * double(d));
    }
    const Eigen::ArrayXd amplitudes = fit_taps(waves, gaussian_taps(sigma, radius));
    for (Index m = 0; m < count; ++m) {
      const double edge = amplitudes[m] * waves(0, m);
      const double beyond = amplitudes[m] * std::cos(frequency(m) * double(radius + 1));
      terms(m, 0) = -4 * std::pow(std::sin(frequency(m) / 2), 2);
      terms(m, 1) = edge;
      terms(m, 2) = edge - beyond;
      Eigen::ArrayXd taps = Eigen::ArrayXd::Zero(2 * radius + 3);
      taps.segment(1, waves.rows()) = amplitudes[m] * waves.col(m);
      stencils.emplace_back(taps, size, border);  // F(n)
      taps.head(waves.rows()) -= amplitudes[m] * waves.col(m);
      stencils.emplace_back(taps, size, border);  // F(n) - F(n-1)
    }
  }
};

template <Real T, int Terms>
class SlidingGaussian {
 public:
  /// Vector operations for each output.
  static Index cost(Index radius, Index size) {
    return 5 * Index{Terms} + 2 + 2 * Index{Terms} * std::min(radius, size) / size;
  }

  SlidingGaussian(double sigma, Index radius, Index size, Border border)
      : size_(size), stretch_(std::max<Index>(1024, 8 * radius)) {
    const CosineFit cosines(sigma, radius, size, border, Terms);
    const std::vector<Stencil>& stencils = cosines.stencils;
    for (Index m = 0; m < Terms; ++m)
      terms_[m] = {T(cosines.terms(m, 0)), T(cosines.terms(m, 1)), T(cosines.terms(m, 2))};
    // Rounding errors add up along a long axis, so the sums start afresh now and then.
    for (Index first = 0; first < size; first += stretch_) {
      const BandRow extent = stencils.front()(first);
      Start start{extent.first, Image<T>(extent.weights.size(), 2 * Terms)};
      for (Index i = 0; const Stencil& stencil : stencils)
        start.weights.col(i++) = stencil(first).weights.cast<T>();
      starts_.push_back(std::move(start));
    }
    for (Index n = 0; n <= size; ++n) {
      const auto source = [&](Index position) {
        const Index index = border_index(position, size, border);
        return index < 0 ? size : index;
      };
      edges_.push_back({source(n + radius), source(n - radius - 1)});
    }
  }

  /// Filters `lines` columns, at least a packet of them. Row `size` of `in` must hold zeros.
  void down(Strided<const T> in, Strided<T> out, Index lines) const {
    for (Index next = 0; next < lines; next += lanes) {
      const Index col = std::min(next, lines - lanes);
      slide({in.data + col, in.stride}, {out.data + col, out.stride}, nullptr);
    }
  }

  /// Filters `lines` rows. Both they and the axis must be at least a packet long.
  void across(Strided<const T> in, Strided<T> out, Index lines, Buffer<T>& scratch) const {
    T* const before = scratch.reserve((2 * size_ + 1) * lanes);
    T* const after = before + (size_ + 1) * lanes;
    std::fill_n(before + size_ * lanes, lanes, T(0));
    for (Index next = 0; next < lines; next += lanes) {
      const Index row = std::min(next, lines - lanes);
      transpose<T>({in.data + row * in.stride, in.stride}, {before, lanes}, lanes, size_);
      // The sums leave the memory bus idle, and sixteen short rows are too many for it to foresee.
      slide({before, lanes}, {after, lanes},
            in.data + std::min(row + lanes, lines - lanes) * in.stride);
      transpose<T>({after, lanes}, {out.data + row * out.stride, out.stride}, size_, lanes);
    }
  }

 private:
  using Packet = simd::Packet<T>;
  static constexpr Index lanes = simd::lanes<T>;

  struct Term {
    T spring, slope, level;
  };
  struct Start {
    Index first;
    Image<T> weights;
  };
  struct Edge {
    Index ahead, behind;
  };

  /// `upcoming`, if any, is as many values to be fetched meanwhile.
  void slide(Strided<const T> in, Strided<T> out, const T* upcoming) const {
    using namespace simd;
    const auto load = [&](Index row) { return ploadu<Packet>(in.data + row * in.stride); };
    const Edge* const edges = edges_.data();
    Term terms[std::size_t(Terms)];  // A copy, which stores to `out` cannot alias.
    std::copy_n(terms_, Terms, terms);
    for (Index n = 0; const Start& start : starts_) {
      Tile<T, 2 * Terms, 1> state;
      state.add(start.weights.data(), 1, 2 * Terms, in.data + start.first * in.stride, in.stride,
                start.weights.rows());
      for (const Index end = std::min(size_, n + stretch_); n < end; ++n) {
        const Packet inner = padd(load(edges[n].ahead), load(edges[n + 1].behind));
        const Packet change = psub(padd(load(edges[n + 1].ahead), load(edges[n].behind)), inner);
        if (upcoming != nullptr) prefetch(upcoming + n * lanes);
        Packet total = state[0];
#pragma GCC unroll 16
        for (int m = 0; m < Terms; ++m) {
          Packet& sum = state[2 * m];
          Packet& step = state[2 * m + 1];
          if (m > 0) total = padd(total, sum);
          step = pmadd(pset1<Packet>(terms[m].slope), change, step);
          step = pmadd(pset1<Packet>(terms[m].level), inner, step);
          step = pmadd(pset1<Packet>(terms[m].spring), sum, step);
          sum = padd(sum, step);
        }
        pstoreu(out.data + n * out.stride, total);
      }
    }
  }

  Index size_;
  Index stretch_;
  Term terms_[std::size_t(Terms)]{};
  std::vector<Start> starts_;
  std::vector<Edge> edges_;
};

}  // namespace percept::detail
