// The definitions of axis_filter.hpp.
#pragma once

#include <percept/fast/filters/axis_filter.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T, Along Axis>
AxisFilter<T, Axis>::AxisFilter(Index outputs, const BandRows& rows, Index step)
    : outputs_(outputs), step_(step) {
  for (Index block = 0; block < blocks(); ++block)
    blocks_.add(rows, first_output(block), std::min(width, outputs), width);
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

template <Real T>
void FilterBlocks<T>::add(const BandRows& rows, Index first_row, Index count, Index width) {
  std::vector<BandRow> band(static_cast<std::size_t>(count));
  for (Index i = 0; i < count; ++i) band[std::size_t(i)] = rows(first_row + i);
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
    bool any = false;
    for (Index i = 0; i < width; ++i) any |= columns(row, i) != 0;
    return any;
  };
  for (Index begin = 0; begin < columns.rows(); ++begin) {
    Index stop = begin;
    while (stop < columns.rows() && used(stop)) ++stop;
    if (stop == begin) continue;
    // Away from the borders a stencil's blocks are all alike, and share their weights.
    const T* const from = columns.data() + begin * width;
    const auto size = std::size_t((stop - begin) * width);
    if (size > weights.size() || !std::equal(from, from + size, &weights[weights.size() - size])) {
      weights.resize(weights.size() + size);
      std::copy_n(from, size, &weights[weights.size() - size]);
    }
    runs.push_back({first + begin, stop - begin, weights.size() - size});
    begin = stop;
  }
  starts.push_back(runs.size());
}

}  // namespace percept::inline PERCEPT_ABI::detail
