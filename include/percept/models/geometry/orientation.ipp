// The definitions of orientation.hpp.
#pragma once

#include <percept/fast/runs.hpp>
#include <percept/figures/detail/contour_map.hpp>
#include <percept/figures/detail/ink.hpp>
#include <percept/models/geometry/detail/carry.hpp>
#include <percept/models/geometry/detail/line_shifts.hpp>
#include <percept/models/geometry/orientation.hpp>

namespace percept::inline PERCEPT_ABI {

template <Real T>
Strain<T> orientation_strain(const Volume<T>& energy, double gain) {
  detail::require_at_least("orientations", energy.channels(), 2);
  Image<T> sum = Image<T>::Zero(energy.rows(), energy.cols());
  Strain<T> e{sum, sum, {}};
  // Channels turn counter-clockwise, which with y downwards is from y to x.
  std::vector<std::complex<T>> turns;
  turns.reserve(std::size_t(energy.channels()));
  for (Index k = 0; k < energy.channels(); ++k)
    turns.emplace_back(
        std::polar(1.0, -2 * std::numbers::pi * double(k) / double(energy.channels())));
  detail::parallel_chunks(sum.size(), 2048, [&](Index first, Index count) {
    for (Index k = 0; const std::complex<T> turn : turns) {
      const T* const part = energy.plane(k++).data() + first;
      detail::add_scaled(part, T(1), &sum(first), count);
      detail::add_scaled(part, turn.real(), &e.xx(first), count);
      detail::add_scaled(part, turn.imag(), &e.xy(first), count);
    }
  });
  sum = T(-gain / 4) / (sum + T(0.1) * sum.maxCoeff() + T(1e-20));
  e.xx *= sum;
  e.xy *= sum;
  e.yy = -e.xx;
  return e;
}

namespace detail {

template <Real T>
Image<T> ink_image(const Planes<T>& planes) {
  return ink_contrast(planes, inside_border(planes));
}

template <Real T>
JudgedLines<T> judge_lines(const Image<T>& image, const Volume<T>& energy,
                           const std::vector<Segment>& lines, const OrientationOptions& options,
                           const Progress& progress) {
  require_at_least("the number of lines", lines.size(), 1);
  for (const Segment& line : lines) require_line(line, image.rows(), image.cols());
  if (!options.general) {
    JudgedLines<T> seen{
        deform(image, orientation_strain(energy, options.gain), options.domain, progress), {}};
    const ContourMap<T> map(energy);
    for (const Segment& line : lines)
      seen.lines.push_back(
          displaced_line(seen.displacement, line, map.strength_and_support(line)[1]));
    return seen;
  }
  report(progress, {"judging lines", 0, 1});
  JudgedLines<T> seen;
  for (const LineContext& context : line_contexts(energy, lines, options.general->reach))
    seen.lines.push_back(seen_line(context, *options.general));
  seen.displacement =
      carry_lines<T>(lines, seen.lines, image.rows(), image.cols(), options.general->reach / 2);
  const Displacement<T>& u = seen.displacement;
  seen.percept = carry(image, u);
  seen.strain = {central_difference<false>(u.x, T(1)),
                 (central_difference<true>(u.x, T(1)) + central_difference<false>(u.y, T(1))) / 2,
                 central_difference<true>(u.y, T(1))};
  return seen;
}

}  // namespace detail
}  // namespace percept::inline PERCEPT_ABI
