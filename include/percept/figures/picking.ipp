// The definitions of picking.hpp.
#pragma once

#include <percept/core/notice.hpp>
#include <percept/figures/detail/plane_geometry.hpp>
#include <percept/figures/picking.hpp>

namespace percept::inline PERCEPT_ABI {

namespace detail {

/// One label of a mask.
class LabelledRegion {
 public:
  LabelledRegion(const Mask& mask, int label) : mask_(mask), label_(label) {
    Pixel low{mask.rows(), mask.cols()};
    Pixel high{};
    for (Index row = 0; row < mask.rows(); ++row) {
      for (Index col = 0; col < mask.cols(); ++col) {
        if (mask(row, col) != label) continue;
        low = {std::min(low.row, row), std::min(low.col, col)};
        high = {std::max(high.row, row), std::max(high.col, col)};
      }
    }
    diagonal_ = {double(low.row), double(low.col), double(high.row), double(high.col)};
  }

  /// To within a pixel, since a thin line's mask may pass beside its middle.
  bool covers(Place at) const {
    for (int n = 0; n < 9; ++n) {
      const Index row = std::lround(-at.imag()) + n / 3 - 1;
      const Index col = std::lround(at.real()) + n % 3 - 1;
      if (row >= 0 && col >= 0 && row < mask_.rows() && col < mask_.cols() &&
          mask_(row, col) == label_)
        return true;
    }
    return false;
  }

  bool covers(const DrawnDisc& disc) const {
    const double radius = disc.stroke > 0 ? (disc.diameter - disc.stroke) / 2 : 0.4 * disc.diameter;
    int count = 0;
    for (int k = 0; k < 20; ++k)
      count += covers(place(disc.row, disc.col) + std::polar(radius, 18 * one_degree * k));
    return count >= 18;
  }

  /// From the first point of `line` that it covers to the last, and the share of all its points.
  std::pair<Segment, double> part_of(const Segment& line) const {
    const auto steps = Index(length_of(line)) + 1;
    std::vector<Place> covered;
    for (Index k = 0; k <= steps; ++k) {
      const Place at = point_at(line, double(k) / double(steps));
      if (covers(at)) covered.push_back(at);
    }
    if (covered.size() < 6) return {line, 0};
    return {segment(covered.front(), covered.back()), double(covered.size()) / double(steps + 1)};
  }

  /// How unlike it is to something with this middle, whose box has this diagonal.
  double misfit(Place middle, double diagonal) const {
    return length_of(middle - middle_of(diagonal_)) + std::abs(diagonal - length_of(diagonal_)) / 4;
  }

 private:
  const Mask& mask_;
  int label_;
  Segment diagonal_{};
};

}  // namespace detail

PERCEPT_INLINE Picked pick(const Drawing& drawing) {
  Picked all{drawing.discs};
  for (const DrawnLine& line : drawing.lines) all.lines.push_back(line.ends);
  return all;
}

PERCEPT_INLINE Picked pick(const Drawing& drawing, Pixel at) {
  using namespace detail;
  const Place point = place(double(at.row), double(at.col));
  Picked best;
  for (const DrawnDisc& disc : drawing.discs) {
    if (length_of(point - place(disc.row, disc.col)) <= disc.diameter / 2 + 0.5 &&
        (best.discs.empty() || disc.diameter < best.discs[0].diameter))
      best.discs = {disc};
  }
  if (!best.discs.empty()) return best;
  double nearest = 2;
  for (const DrawnLine& line : drawing.lines) {
    const double gap = distance_to(line.ends, point) - line.width / 2;
    if (gap >= nearest) continue;
    nearest = gap;
    best.lines = {line.ends};
  }
  if (!best.lines.empty()) return best;
  throw Coded<InvalidArgument>(
      {codes::no_target, concat("there is no target at row ", at.row, ", column ", at.col,
                                "; name a pixel of a disc, a ring or a straight line")});
}

PERCEPT_INLINE Picked pick(const Drawing& drawing, const Mask& mask, int label) {
  using namespace detail;
  const LabelledRegion region(mask, label);
  Picked whole;
  Picked likeliest;
  double least = infinity();
  const auto consider = [&](const Picked& one, double misfit) {
    if (misfit >= least) return;
    least = misfit;
    likeliest = one;
  };
  for (const DrawnDisc& disc : drawing.discs) {
    const Place centre = place(disc.row, disc.col);
    if (region.covers(disc)) whole.discs.push_back(disc);
    if (region.covers(centre))
      consider({{disc}}, region.misfit(centre, std::numbers::sqrt2 * disc.diameter));
  }
  for (const DrawnLine& line : drawing.lines) {
    const auto [part, share] = region.part_of(line.ends);
    if (share > 0.9) whole.lines.push_back(line.ends);
    if (share > 0) consider({{}, {part}}, region.misfit(middle_of(part), length_of(part)));
  }
  if (!whole.discs.empty() || !whole.lines.empty()) return whole;
  if (!likeliest.discs.empty() || !likeliest.lines.empty()) return likeliest;
  throw InvalidArgument(
      concat("label ", label, " of the mask lies on no disc, ring or straight line"));
}

}  // namespace percept::inline PERCEPT_ABI
