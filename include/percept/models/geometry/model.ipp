// The definitions of model.hpp.
#pragma once

#include <percept/figures/detail/contours.hpp>
#include <percept/models/geometry/detail/line_shifts.hpp>
#include <percept/models/geometry/model.hpp>
#include <set>

namespace percept::inline PERCEPT_ABI {

namespace detail {

inline Picked chosen_in(const Drawing& drawing, const GeometryChoice& choice) {
  if (choice.lines.empty() && drawing.discs.empty() && drawing.lines.empty())
    throw InvalidArgument(
        "found nothing to judge; this model looks for discs and rings at least 5 pixels wide, and "
        "for straight lines at least 4 times as long as wide, on a plain ground");
  Picked picked{{}, choice.lines};
  for (const Pixel at : choice.targets) picked.append(pick(drawing, at));
  if (!choice.lines.empty() || !choice.targets.empty()) return picked;
  if (choice.mask.size() == 0) return pick(drawing);
  std::set<int> labels(choice.mask.data(), choice.mask.data() + choice.mask.size());
  labels.erase(0);
  require_at_least("the number of labels in the mask", labels.size(), 1);
  for (const int label : labels) picked.append(pick(drawing, choice.mask, label));
  return picked;
}

/// Blackens the pixels of a stroke with round ends.
template <Real T>
void draw_stroke(Image<T>& image, Place from, Place to, double width) {
  const Segment piece = segment(from, to + 1e-9);
  const auto span = [&](double a, double b, Index size) {
    return std::pair{Index(std::clamp(std::min(a, b) - width, 0.0, double(size))),
                     Index(std::clamp(std::max(a, b) + width + 1, 0.0, double(size)))};
  };
  const auto [top, bottom] = span(piece.row0, piece.row1, image.rows());
  const auto [left, right] = span(piece.col0, piece.col1, image.cols());
  for (Index row = top; row < bottom; ++row) {
    for (Index col = left; col < right; ++col) {
      const double outside = distance_to(piece, place(double(row), double(col))) - width / 2 + 0.5;
      image(row, col) = std::min(image(row, col), T(std::max(outside, 0.0)));
    }
  }
}

template <Real T>
Image<T> overlaid(const Image<T>& grey, const SeenFigure& seen) {
  const T darkest = grey.minCoeff();
  const T range = grey.maxCoeff() - darkest;
  Image<T> image = T(0.65) + T(0.35) * ((grey - darkest) / (range > 0 ? range : 1));
  const double width = std::max(double(std::max(grey.rows(), grey.cols())) / 400, 1.0);
  for (const auto& [disc, ratio] : seen.discs) {
    const Contour rim(DrawnDisc{disc.row, disc.col, ratio * disc.diameter});
    for (int k = 0; k < 120; ++k)
      draw_stroke(image, rim.at(k / 120.0), rim.at((k + 1) / 120.0), width);
  }
  for (const JudgedLine& line : seen.lines) {
    const Index count = std::ssize(line.shifts);
    const auto point = [&](Index i) {
      return point_on(line.drawn, i, count) + line.shifts[std::size_t(i)];
    };
    for (Index i = 1; i < count; ++i) draw_stroke(image, point(i - 1), point(i), width);
  }
  return image;
}

}  // namespace detail

PERCEPT_INLINE SeenFigure GeometryModel::see(const Drawing& drawing, const Picked& picked,
                                             const Progress& progress) const {
  SeenFigure seen;
  const auto tell = [&] {
    report(progress, {"judging", std::ssize(seen.discs) + std::ssize(seen.lines),
                      std::ssize(picked.discs) + std::ssize(picked.lines)});
  };
  for (const DrawnDisc& disc : picked.discs) {
    tell();
    seen.discs.push_back(seen_in(setting_of(drawing, disc, options_), options_));
  }
  for (const Segment& line : picked.lines) {
    tell();
    seen.lines.push_back(seen_in(setting_of(drawing, line, options_), options_));
  }
  return seen;
}

template <Real T>
GeometryResult<T> GeometryModel::run(const detail::Planes<T>& planes, const GeometryChoice& choice,
                                     const Progress& progress) const {
  for (const Segment& line : choice.lines)
    detail::require_line(line, planes[0].rows(), planes[0].cols());
  if (choice.mask.size() > 0) detail::require_same_size("the mask", choice.mask, planes[0]);
  report(progress, {"reading the figure", 0, 1});
  Drawing drawing = detail::drawing_of(planes);
  SeenFigure seen = see(drawing, detail::chosen_in(drawing, choice), progress);
  Image<T> percept = detail::overlaid(detail::luma(planes), seen);
  return {std::move(seen), std::move(percept), std::move(drawing)};
}

}  // namespace percept::inline PERCEPT_ABI
