// The definitions of axis_filter.hpp.
#pragma once

#include <percept/fast/filters/axis_filter.hpp>

namespace percept::detail {

template <Real T, Along Axis>
AxisFilter<T, Axis>::AxisFilter(Index outputs, const BandRows& rows, Index step)
    : outputs_(outputs), step_(step) {
  for (Index block = 0; block < blocks(); ++block) {
    std::vector<BandRow> band;
    for (Index i = 0; i < std::min(width, outputs); ++i)
      band.push_back(rows(first_output(block) + i));
    add_block(band);
  }
}

template <Real T, Along Axis>
void AxisFilter<T, Axis>::apply_part(Strided<const T> in, Strided<T> out, Index lines,
                                     Outputs outputs) const {
  constexpr Index lanes = simd::lanes<T>;
  if constexpr (Axis == Along::down) {
    if (lines < lanes) return cover<Tile<T, 1, 1, false>>(in, out, 0, lines, outputs);
    if (outputs_ < width) return cover<Tile<T, 1, 1>>(in, out, 0, lines, outputs);
    const Index bulk = lines - lines % (3 * lanes);
    cover<Tile<T, width, 3>>(in, out, 0, bulk, outputs);
    cover<Tile<T, width, 1>>(in, out, bulk, lines, outputs);
  } else {
    constexpr int tall = simd::registers == 32 ? 8 : 6;
    constexpr int vectors = lanes >= width ? 1 : 2;
    if (outputs_ < width) return cover<Tile<T, 1, 1, false>>(in, out, 0, lines, outputs);
    if (lines < tall) return cover<Tile<T, 1, vectors>>(in, out, 0, lines, outputs);
    cover<Tile<T, tall, vectors>>(in, out, 0, lines, outputs);
  }
}

template <Real T, Along Axis>
void AxisFilter<T, Axis>::add_block(const std::vector<BandRow>& band) {
  Index first = band.front().first;
  Index end = first;
  for (const BandRow& row : band) {
    first = std::min(first, row.first);
    end = std::max(end, row.end());
  }
  Image<T> columns(end - first, width);
  std::fill_n(columns.data(), columns.size(), T(0));
  for (Index i = 0; const BandRow& row : band) {
    for (Index x = row.first; x < row.end(); ++x) {
      const double weight = row.weights[x - row.first];
      if (std::abs(weight) > 1e-20) columns(x - first, i) = T(weight);  // Denormals are slow.
    }
    ++i;
  }
  const auto used = [&](Index row) {
    return std::any_of(&columns(row, 0), &columns(row, 0) + width, [](T w) { return w != 0; });
  };
  for (Index begin = 0; begin < columns.rows(); ++begin) {
    Index stop = begin;
    while (stop < columns.rows() && used(stop)) ++stop;
    if (stop == begin) continue;
    // Away from the borders a stencil's blocks are all alike, and share their weights.
    const T* const from = columns.data() + begin * width;
    const auto count = std::size_t((stop - begin) * width);
    if (count > weights_.size() ||
        !std::equal(from, from + count, &weights_[weights_.size() - count]))
      weights_.insert(weights_.end(), from, from + count);
    runs_.push_back({first + begin, stop - begin, weights_.size() - count});
    begin = stop;
  }
  starts_.push_back(runs_.size());
}

}  // namespace percept::detail
