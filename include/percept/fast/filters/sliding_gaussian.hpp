// A truncated Gaussian at a cost that does not depend on its width (after Sugimoto & Kamata 2015).
//
// Within the window |d| <= r the taps are fitted by a few cosines. The windowed sum F of one cosine
// obeys, with s_j(n) = x(n + j) + x(n - j),
//
//     F(n+1) - 2 F(n) + F(n-1) = -4 sin^2(w/2) F(n) + cos(w r) s_(r+1)(n) - cos(w (r+1)) s_r(n).
//
// Stepping F and its difference, rather than two values of F, keeps single precision enough.
//
// `Tied` frequencies have the same cos(w (r+1)) / cos(w r). All the sums then take one input, and
// differ by a factor that is applied as they are added up.
#pragma once

#include <percept/core/detail/memory.hpp>
#include <percept/fast/filters/axis_filter.hpp>
#include <percept/fast/filters/cosine_fit.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
class SlidingGaussian {
 public:
  /// Vector operations for each output.
  static Index cost(double sigma, Index radius, Index size) {
    const Method method = method_for(sigma, radius);
    return (method.tied ? 4 : 5) * method.terms + 2 +
           2 * method.terms * std::min(radius, size) / size;
  }

  /// Whether the cosines fit the taps. A narrow kernel's radius can round up too far for them.
  static bool suits(double sigma, Index radius) {
    return double(radius) >= 1.5 * sigma && double(radius) <= 4.18 * sigma;
  }

  SlidingGaussian() = default;

  [[gnu::cold]] SlidingGaussian(double sigma, Index radius, Index size, Border border)
      : size_(size),
        stretch_(std::max<Index>(1024, 8 * radius)),
        starts_(std::size_t((size + stretch_ - 1) / stretch_)),
        edges_(std::size_t(size + 1)) {
    const Method method = method_for(sigma, radius);
    const Index count = method.terms;
    slide_ = method.slide;
    const CosineFit cosines(sigma, radius, size, border, count, method.tied);
    const auto gain = [&](Index m) {
      return method.tied ? cosines.terms(m, 1) / cosines.terms(0, 1) : 1;
    };
    for (Index m = 0; m < count; ++m) {
      terms_[std::size_t(m)] = {T(cosines.terms(m, 0)), T(cosines.terms(m, 1)),
                                T(cosines.terms(m, 2)), T(gain(m))};
    }
    // Rounding errors add up along a long axis, so the sums start afresh now and then.
    for (Index first = 0; first < size; first += stretch_) {
      Start& start = starts_[std::size_t(first / stretch_)];
      for (Index i = 0; i < 2 * count; ++i) {
        const BandRow row = cosines.stencils[std::size_t(i)](first);
        if (i == 0) start = {row.first, Image<T>(row.weights.size(), 2 * count)};
        const double scale = 1 / gain(i / 2);
        for (Index x = 0; x < row.weights.size(); ++x)
          start.weights(x, i) = T(scale * row.weights[x]);
      }
    }
    const auto source = [&](Index position) {
      const Index index = border_index(position, size, border);
      return index < 0 ? size : index;
    };
    for (Index n = 0; n <= size; ++n)
      edges_[std::size_t(n)] = {source(n + radius), source(n - radius - 1)};
  }

  /// Filters `lines` columns, at least a packet of them. Row `size` of `in` must hold zeros.
  void down(Strided<const T> in, Strided<T> out, Index lines) const {
    for (Index next = 0; next < lines; next += lanes) {
      const Index col = std::min(next, lines - lanes);
      (this->*slide_)({in.data + col, in.stride}, {out.data + col, out.stride}, nullptr);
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
      (this->*slide_)({before, lanes}, {after, lanes},
                      in.data + std::min(row + lanes, lines - lanes) * in.stride);
      transpose<T>({after, lanes}, {out.data + row * out.stride, out.stride}, size_, lanes);
    }
  }

 private:
  using Packet = simd::Packet<T>;
  using Slide = void (SlidingGaussian::*)(Strided<const T>, Strided<T>, const T*) const;
  static constexpr Index lanes = simd::lanes<T>;
  // Enough cosines for the accuracy that gaussian.hpp states, out to 2 sigma and to 4 sigma.
  static constexpr bool single = std::same_as<T, float>;
  static constexpr int few = single ? 4 : 8;
  static constexpr int many = single ? 6 : 13;

  struct Method {
    Index terms;
    bool tied;
    Slide slide;
  };
  struct Term {
    T spring, slope, level, gain;
  };
  struct Start {
    Index first;
    Image<T> weights;
  };
  struct Edge {
    Index ahead, behind;
  };

  static Method method_for(double sigma, Index radius) {
    if (double(radius) < 2.15 * sigma) return {few, false, &SlidingGaussian::slide<few, false>};
    return {many, single, &SlidingGaussian::slide<many, single>};
  }

  /// `upcoming`, if any, is as many values to be fetched meanwhile.
  template <int Terms, bool Tied>
  void slide(Strided<const T> in, Strided<T> out, const T* upcoming) const {
    using namespace simd;
    const auto row = [&](Index i) { return in.data + i * in.stride; };
    const Edge* const edges = edges_.data();
    Term terms[std::size_t(Terms)];  // A copy, which stores to `out` cannot alias.
    std::copy_n(terms_, Terms, terms);
    for (Index n = 0; const Start& start : starts_) {
      Tile<T, 2 * Terms, 1> state;
      state.add(start.weights.data(), 1, 2 * Terms, in.data + start.first * in.stride, in.stride,
                start.weights.rows());
      const T* ahead = row(edges[n].ahead);
      const T* behind = row(edges[n].behind);
      for (const Index end = std::min(size_, n + stretch_); n < end; ++n) {
        const T* const entering = row(edges[n + 1].ahead);
        const T* const leaving = row(edges[n + 1].behind);
        const Packet inner = padd(ploadu<Packet>(ahead), ploadu<Packet>(leaving));
        const Packet change = psub(padd(ploadu<Packet>(entering), ploadu<Packet>(behind)), inner);
        ahead = entering;
        behind = leaving;
        if (upcoming != nullptr) prefetch(upcoming + n * lanes);
        Packet total = state[0];
#pragma GCC unroll 16
        for (int m = 0; m < Terms; ++m) {
          Packet& sum = state[2 * m];
          Packet& step = state[2 * m + 1];
          if (m > 0)
            total = Tied ? pmadd(pset1<Packet>(terms[m].gain), sum, total) : padd(total, sum);
          const Term& fed = terms[Tied ? 0 : m];
          // Summed apart, so that a row waits for two operations of the last, not three products.
          const Packet input =
              pmadd(pset1<Packet>(fed.level), inner, pmul(pset1<Packet>(fed.slope), change));
          step = pmadd(pset1<Packet>(terms[m].spring), sum, padd(step, input));
          sum = padd(sum, step);
        }
        pstoreu(out.data + n * out.stride, total);
      }
    }
  }

  Index size_ = 0;
  Index stretch_ = 0;
  Slide slide_ = nullptr;
  Term terms_[std::size_t(many)]{};
  std::vector<Start> starts_;
  List<Edge> edges_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
