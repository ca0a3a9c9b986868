// Turns a row of the bilateral grid's histograms into the drive at each level.
//
// The clamp is a difference of two ramps, so with F a histogram's second integral, the drive at a
// is slope [F(a + 1/slope) - F(a - 1/slope)] less the total count.
#pragma once

#include <percept/fast/field/grid_rows.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
class GridSigmoid {
 public:
  GridSigmoid() = default;

  /// For rows of `width` nodes, at least a packet.
  [[gnu::cold]] GridSigmoid(const Levels<T>& levels, Index width, double slope)
      : slope_(T(slope)), width_(width), steps_(std::size_t(levels.size())) {
    const Index size = levels.size();
    const auto value = [&](Index i) {
      return i < 0 ? levels[0] - 1.0 : i == size ? levels[size - 1] + 1.0 : double(levels[i]);
    };
    const auto between = [&](Index i, double x) {
      while (value(i) > x) --i;
      while (value(i + 1) < x) ++i;
      return Between{i, T((x - value(i)) / (value(i + 1) - value(i)))};
    };
    for (Index i = 0; i < size; ++i) {
      steps_[std::size_t(i)] = {T(value(i + 1) - value(i)), between(i, value(i) - 1 / slope),
                                between(i, value(i) + 1 / slope)};
    }
  }

  /// Writes the `wanted` levels to one of the four rows of a strip.
  void operator()(const NodeRow<T>& counts, LevelRange wanted, T* strip, Index slot,
                  Buffer<T>& scratch) const {
    if (wanted.empty()) return;
    using namespace simd;
    const Index width = width_;
    T* const totals = scratch.reserve((std::ssize(steps_) + 3) * width);
    T* const integrals = totals + 2 * width;
    integrate(counts, wanted, integrals, totals);
    for (Index i = wanted.low; i < wanted.high; ++i) {
      const Level step = steps_[std::size_t(i)];
      for (Index next = 0; next < width; next += lanes) {
        const Index x = std::min(next, width - lanes);
        const auto at = [&](Between point) {
          const T* const from = integrals + point.level * width + x;
          const P start = ploadu<P>(from);
          return pmadd(pset1<P>(point.share), psub(ploadu<P>(from + width), start), start);
        };
        const P rise = psub(at(step.above), at(step.below));
        store_every_fourth(strip + 4 * (i * width + x), slot,
                           psub(pmul(pset1<P>(slope_), rise), ploadu<P>(totals + x)));
      }
    }
  }

 private:
  using P = simd::Packet<T>;
  static constexpr Index lanes = simd::lanes<T>;

  /// A point on the axis of levels, between `level` and the next. Level -1 lies below them all.
  struct Between {
    Index level;
    T share;
  };
  struct Level {
    T gap;                 ///< To the next.
    Between below, above;  ///< Where the ramp around it ends.
  };

  /// Finds F as far as the ramps around the `wanted` levels reach.
  void integrate(const NodeRow<T>& counts, LevelRange wanted, T* integrals, T* totals) const {
    using namespace simd;
    const Level* const steps = steps_.data();
    const T* const values = counts.values;
    const Index width = width_;
    const auto [low, high] = counts.range.empty() ? LevelRange{0, 0} : counts.range;
    const Index first = std::min(steps[wanted.low].below.level, low);
    const Index end = std::max(high, steps[wanted.high - 1].above.level + 1);
    std::fill(integrals + first * width, integrals + (low + 1) * width, T(0));
    for (Index next = 0; next < width; next += lanes) {
      const Index x = std::min(next, width - lanes);
      P total = pset1<P>(T(0));
      P integral = total;
      for (Index i = low; i < end; ++i) {
        if (i < high) total = padd(total, ploadu<P>(values + i * width + x));
        integral = pmadd(pset1<P>(steps[i].gap), total, integral);
        pstoreu(integrals + (i + 1) * width + x, integral);
      }
      pstoreu(totals + x, total);
    }
  }

  T slope_ = 0;
  Index width_ = 0;
  std::vector<Level> steps_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
