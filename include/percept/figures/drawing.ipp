// The definitions of drawing.hpp.
#pragma once

#include <percept/figures/detail/ink.hpp>
#include <percept/figures/detail/strokes.hpp>
#include <percept/figures/drawing.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Sorts by `first`, and those that agree in it to a pixel or two by `second`.
template <std::copyable Item, std::invocable<const Item&> Key>
void sort_loosely(std::vector<Item>& items, Key keys) {
  std::stable_sort(items.begin(), items.end(),
                   [&](const Item& a, const Item& b) { return keys(a)[0] < keys(b)[0]; });
  for (auto first = items.begin(), last = first; first != items.end(); first = last) {
    while (last != items.end() && keys(*last)[0] < keys(*first)[0] + 2) ++last;
    std::stable_sort(first, last,
                     [&](const Item& a, const Item& b) { return keys(a)[1] < keys(b)[1]; });
  }
}

PERCEPT_INLINE Drawing read_scaled_drawing(Planes<float> planes) {
  constexpr std::size_t most_pieces = 4000;  // Beyond that it is no drawn figure.
  EdgeMap map(std::move(planes));
  std::vector<EdgeChain> chains = map.chains();
  const auto longer = [](const auto& a, const auto& b) { return a.size() > b.size(); };
  std::stable_sort(chains.begin(), chains.end(), longer);
  std::vector<Circle> circles;
  std::vector<EdgeRun> pieces;
  for (const EdgeChain& chain : chains) sort_stretch(map, chain, circles, pieces);
  std::stable_sort(pieces.begin(), pieces.end(), longer);
  pieces.resize(std::min(pieces.size(), most_pieces));
  Drawing drawing{discs_within(map, std::move(circles))};
  for (const DrawnDisc& disc : drawing.discs) {
    if (disc.stroke == 0) map.discs.emplace_back(place(disc.row, disc.col), disc.diameter / 2);
  }

  std::vector<Trace> lines = trace_lines(map, pieces);
  std::vector<Trace> sides = trace_sides(map, pieces, lines);
  for (const Trace& side : sides) drawing.edges.push_back(side.ends());
  sides.insert(sides.end(), lines.begin(), lines.end());
  for (const Trace& line : lines) {
    Place from = map.holds(line.end(0) - 2.0 * line.way) ? line.at(-settled_end(line, 0, sides))
                                                         : line.end(0);
    Place to = map.holds(line.end(1) + 2.0 * line.way) ? line.at(settled_end(line, 1, sides))
                                                       : line.end(1);
    if (dot(to - from, line.way) < 2 * line.width) continue;
    if (dot(to - from, Place(1, -0.99)) < 0) std::swap(from, to);
    drawing.lines.push_back({segment(from, to), line.width});
  }
  drawing.lines = cut_at_vertices(drawing.lines);
  sort_loosely(drawing.discs, [](const DrawnDisc& disc) { return std::array{disc.col, disc.row}; });
  sort_loosely(drawing.lines, [](const DrawnLine& line) {
    return std::array{-middle_of(line.ends).imag(), middle_of(line.ends).real()};
  });
  drawing.unread = map.unclaimed();
  return drawing;
}

template <Real T>
Drawing drawing_of(const Planes<T>& planes) {
  const double range = widest_range(planes);
  if (range == 0) return {};
  Planes<float> scaled;
  for (const Image<T>& plane : planes)
    scaled.emplace_back(((plane - plane.minCoeff()) / T(range)).template cast<float>());
  return read_scaled_drawing(std::move(scaled));
}

}  // namespace percept::inline PERCEPT_ABI::detail
