// The grey levels on which the LHE drive is tabulated.
#pragma once

#include <percept/core/volume.hpp>
#include <percept/fast/runs.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Lowest and highest value of a field.
template <Real T>
std::pair<T, T> value_range(const Volume<T>& field) {
  std::array<T, 16> low{};
  std::array<T, 16> high{};
  const Index size = field.values().size();
  const Index chunk = std::max<Index>(ceil_div(size, 16), 1 << 16);
  parallel_chunks(size, chunk, [&](Index first, Index length) {
    const auto part = std::size_t(first / chunk);
    const auto ends = extremes(field.values().data() + first, length);
    low[part] = ends.first;
    high[part] = ends.second;
  });
  const Index used = ceil_div(size, chunk);
  return {*std::min_element(low.begin(), low.begin() + used),
          *std::max_element(high.begin(), high.begin() + used)};
}

/// About how many levels a field spans. A lift has long tails.
inline double usual_levels(Shape shape, double slope) {
  return (shape.channels == 1 ? 48 : 128) * std::max(slope / 5, 1.0);
}

/// A run of levels.
struct LevelRange {
  Index low = std::numeric_limits<int>::max();
  Index high = 0;

  bool empty() const { return low >= high; }
  void include(LevelRange other) { *this = {std::min(low, other.low), std::max(high, other.high)}; }
};

/// A run of one fixed ladder of levels: a cell apart around 1/2, where images live, and up to eight
/// in the tails that a lift produces. A cell is 0.025 at most, and an eighth of 1 / slope.
template <Real T>
class Levels {
 public:
  Levels() = default;

  /// Enough levels to hold `low` to `high` strictly inside.
  [[gnu::cold]] Levels(T low, T high, double slope)
      : per_unit_(slope * std::max(std::ceil(40 / slope), 8.0)) {
    if (!is_finite(high - low) || std::max(-low, high) >= T(1e4)) {
      throw NumericalError(concat("the field spans ", low, " to ", high,
                                  "; the LHE interaction works within +-10000"));
    }
    List<Index> ladder(1);
    const double reach = double(std::max(T(0.5) - low, high - T(0.5))) * per_unit_;
    for (Index spare = 3; spare > 0; spare -= double(ladder.back()) > reach ? 1 : 0) {
      const Index distance = ladder.back();
      const Index widest = double(distance) < 20 * per_unit_ ? 8 : distance;
      ladder.push_back(distance +
                       std::clamp<Index>(distance * 40 / Index(14 * per_unit_), 1, widest));
    }
    const auto cell = [&](Index i) { return (i < 0 ? -1 : 1) * ladder[std::size_t(std::abs(i))]; };
    const T margin = T(0.4 / per_unit_);  // Keeps rounding from stepping off the end.
    Index first = 1 - std::ssize(ladder);
    while (value(cell(first + 1)) < low - margin) ++first;
    Index count = 2;
    while (value(cell(first + count - 1)) <= high + margin) ++count;
    for (Index i = 0; i < count; ++i) cells_.push_back(cell(first + i));
    middle_ = T(-first);
    for (Index i = 1; i + 1 < std::ssize(ladder); ++i) {
      const Index gap = cell(i + 1) - cell(i);
      if (gap > cell(i) - cell(i - 1))
        lines_.push_back({T(1 / double(gap)), T(double(i) - double(cell(i)) / double(gap)), T(i)});
    }
  }

  Index size() const { return std::ssize(cells_); }
  double per_unit() const { return per_unit_; }  ///< Cells.
  /// How many cells level i lies above 1/2.
  Index cell(Index i) const { return cells_[std::size_t(i)]; }
  T operator[](Index i) const { return value(cell(i)); }
  /// For runs of one ladder.
  bool operator==(const Levels& other) const {
    return size() == other.size() && (size() == 0 || cell(0) == other.cell(0));
  }

  /// The levels that share the values from `low` to `high`, if there are any.
  LevelRange around(T low, T high) const {
    if (low > high) return {};
    std::array ends{low, high};
    locate(ends.data(), ends.data(), 2, {0, size()});
    // Packets may round otherwise.
    return {Index(ends[0] - T(0.01)), std::min(Index(ends[1] + T(0.01)) + 2, size())};
  }

  /// Where each value falls, in levels from the first: linear between one level and the next. All
  /// are within `range`.
  void locate(const T* values, T* positions, Index count, LevelRange range) const {
    using namespace simd;
    const T reach = std::max(middle_ - T(range.low), T(range.high - 1) - middle_);
    const Line* const lines = lines_.data();
    const Line* end = lines + lines_.size();
    while (end > lines && end[-1].from >= reach) --end;
    const auto place = [=, middle = middle_, per_unit = T(per_unit_)]<class P, int Count>(
                           Index at, P zero, std::integral_constant<int, Count>) {
      constexpr Index step = lanes<T>;
      P cells[std::size_t(Count)];
      P rungs[std::size_t(Count)];
#pragma GCC unroll 4
      for (int j = 0; j < Count; ++j) {
        cells[j] =
            pmul(psub(ploadu<P>(values + at + j * step), pset1<P>(T(0.5))), pset1<P>(per_unit));
        rungs[j] = pabs(cells[j]);
      }
      for (const Line* line = lines; line < end; ++line) {
#pragma GCC unroll 4
        for (int j = 0; j < Count; ++j)
          rungs[j] =
              pmin(rungs[j], pmadd(pabs(cells[j]), pset1<P>(line->slope), pset1<P>(line->offset)));
      }
#pragma GCC unroll 4
      for (int j = 0; j < Count; ++j) {
        pstoreu(positions + at + j * step,
                padd(pset1<P>(middle), pmax(pmin(cells[j], rungs[j]), psub(zero, rungs[j]))));
      }
    };
    constexpr Index wide = 4 * Index{lanes<T>};
    const Index bulk = count - count % wide;
    for (Index i = 0; i < bulk; i += wide)
      place(i, pset1<Packet<T>>(T(0)), std::integral_constant<int, 4>());
    if (count < lanes<T>) {
      for (Index i = 0; i < count; ++i) place(i, T(0), std::integral_constant<int, 1>());
      return;
    }
    for (Index i = bulk; i < count; i += lanes<T>) {
      place(std::min<Index>(i, count - lanes<T>), pset1<Packet<T>>(T(0)),
            std::integral_constant<int, 1>());
    }
  }

 private:
  T value(Index cell) const { return T(0.5 + double(cell) / per_unit_); }

  /// The gaps only grow, so the number of levels within a distance of 1/2 is the least of these.
  struct Line {
    T slope, offset;
    T from;  ///< The number of levels at which it becomes the least.
  };

  double per_unit_ = 0;
  List<Index> cells_;
  T middle_ = 0;  ///< The position of 1/2.
  List<Line> lines_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
