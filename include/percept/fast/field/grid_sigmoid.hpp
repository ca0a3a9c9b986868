// Turns a row of the bilateral grid's histograms into the drive at each level.
//
// s is a sum of ramps, so with F a histogram's second integral, the drive at a is the sum over m of
// bend(m) F(a - corner(m)), and a multiple of the total count.
#pragma once

#include <percept/fast/field/grid_rows.hpp>
#include <percept/fast/field/ramps.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
class GridSigmoid {
 public:
  GridSigmoid() = default;

  /// For rows of `width` nodes, at least a packet.
  [[gnu::cold]] GridSigmoid(const Levels<T>& levels, Index width, const Response& s)
      : width_(width), steps_(std::size_t(levels.size())) {
    const Index top = levels.size() - 1;
    const Ramps line(s, levels.per_unit(), levels.cell(top) - levels.cell(0));
    Index low = 0;
    for (Index i = 0; i <= top; ++i) {
      const std::size_t first = taps_.size();
      const auto add = [&](Index level, double weight) {
        for (std::size_t t = taps_.size(); t > first && taps_[t - 1].offset >= level * width; --t) {
          if (taps_[t - 1].offset == level * width) return void(taps_[t - 1].weight += T(weight));
        }
        if (weight != 0) taps_.push_back({level * width, T(weight)});
      };
      double total = line.lowest;
      Index level = low;
      for (const Ramps::Ramp& ramp : line.ramps) {
        const Index x = levels.cell(i) - ramp.corner;
        while (level < top && levels.cell(level + 1) <= x) ++level;
        if (&ramp == line.ramps.data()) low = level;
        const auto past = double(x - levels.cell(level));
        if (past < 0) continue;  // Below every level F is 0, and above them it rises by the total.
        const double share =
            level == top ? 0 : past / double(levels.cell(level + 1) - levels.cell(level));
        if (level == top) total += ramp.bend * past;
        add(level, ramp.bend * (1 - share));
        add(level + 1, ramp.bend * share);
      }
      steps_[std::size_t(i)] = {T(levels.cell(std::min(i + 1, top)) - levels.cell(i)),
                                T(total),
                                first,
                                taps_.size(),
                                {low, level + 1}};
    }
  }

  /// From now on, each level holds the slope of the drive from there to the next.
  void differentiate(double per_unit) {
    List<Tap> taps;
    for (std::size_t i = 0; i < steps_.size(); ++i) {
      Level& own = steps_[i];
      const Level next = steps_[std::min(i + 1, steps_.size() - 1)];
      const T rate = own.gap > 0 ? T(per_unit) / own.gap : 0;
      const std::size_t first = taps.size();
      for (std::size_t t = own.first; t < next.end; ++t) {
        const Tap tap{taps_[t].offset, (t < own.end ? -rate : rate) * taps_[t].weight};
        Tap* const same = std::find_if(taps.data() + first, taps.end(),
                                       [&](const Tap& old) { return old.offset == tap.offset; });
        same == taps.end() ? taps.push_back(tap) : void(same->weight += tap.weight);
      }
      own = {own.gap,
             rate * (next.total - own.total),
             first,
             taps.size(),
             {own.reach.low, next.reach.high}};
    }
    taps_ = std::move(taps);
  }

  /// Writes the `wanted` levels to one of the four rows of a strip.
  void operator()(const NodeRow<T>& counts, LevelRange wanted, T* strip, Index slot,
                  Buffer<T>& scratch) const {
    if (wanted.empty()) return;
    using namespace simd;
    const Index width = width_;
    T* const totals = scratch.reserve((std::ssize(steps_) + 2) * width);
    T* const integrals = totals + width;
    integrate(counts, wanted, integrals, totals);
    for (Index i = wanted.low; i < wanted.high; ++i) {
      const Level& step = steps_[std::size_t(i)];
      const Tap* const first = taps_.data() + step.first;
      const Tap* const end = taps_.data() + step.end;
      const P constant = pset1<P>(step.total);
      // Two packets share the loads of the taps.
      for (Index next = 0; next < width; next += 2 * lanes) {
        const Index x = std::min(next, width - lanes);
        const Index y = std::min(next + lanes, width - lanes);
        P one = pmul(constant, ploadu<P>(totals + x));
        P two = pmul(constant, ploadu<P>(totals + y));
        for (const Tap* tap = first; tap < end; ++tap) {
          const P weight = pset1<P>(tap->weight);
          one = pmadd(weight, ploadu<P>(integrals + x + tap->offset), one);
          two = pmadd(weight, ploadu<P>(integrals + y + tap->offset), two);
        }
        store_every_fourth(strip + 4 * (i * width + x), slot, one);
        if (y > x) store_every_fourth(strip + 4 * (i * width + y), slot, two);
      }
    }
  }

 private:
  using P = simd::Packet<T>;
  static constexpr Index lanes = simd::lanes<T>;

  struct Tap {
    Index offset;  ///< Of a level of F.
    T weight;
  };
  struct Level {
    T gap;                   ///< To the next, in cells.
    T total;                 ///< The weight of the total count.
    std::size_t first, end;  ///< Its taps.
    LevelRange reach;        ///< They lie from `low` to `high`, inclusive.
  };

  /// Finds F as far as the taps of the `wanted` levels reach.
  void integrate(const NodeRow<T>& counts, LevelRange wanted, T* integrals, T* totals) const {
    using namespace simd;
    const Level* const steps = steps_.data();
    const T* const values = counts.values;
    const Index width = width_;
    const auto [low, high] = counts.range.empty() ? LevelRange{0, 0} : counts.range;
    const Index first = std::min(steps[wanted.low].reach.low, low);
    const Index end = std::max(high, steps[wanted.high - 1].reach.high);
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

  Index width_ = 0;
  List<Level> steps_;
  List<Tap> taps_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
