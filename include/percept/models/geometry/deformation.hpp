/// \file
/// What the size and orientation models share: from a strain to the image as perceived.
#pragma once

#include <percept/core/segment.hpp>
#include <percept/solvers/displacement.hpp>

namespace percept::inline PERCEPT_ABI {

/// The domain on which the displacement is fitted.
enum class Domain {
  open,   ///< The whole plane; see open_displacement().
  walls,  ///< The paper's Eq. 5, which depends on the frame and the axes; see
          ///< walled_displacement().
};

/// An image, deformed.
template <Real T>
struct Deformation {
  Image<T> percept;              ///< The image as perceived.
  Strain<T> strain;              ///< What the image asks of space.
  Displacement<T> displacement;  ///< The closest that space can do.
};

namespace detail {

template <Real T>
Deformation<T> deform(const Image<T>& image, Strain<T> strain, Domain domain,
                      const Progress& progress) {
  report(progress, {"displacement", 0, 1});
  Displacement<T> u = domain == Domain::open ? open_displacement(strain)
                                             : walled_displacement(strain, {}, progress);
  return {warp(image, u), std::move(strain), std::move(u)};
}

}  // namespace detail

/// The turn of the line through the displaced ends of `line`, in degrees counter-clockwise.
template <Real T>
double displaced_tilt(const Displacement<T>& u, const Segment& line) {
  const auto moved = [&](double row, double col) {
    return std::complex(col + detail::interpolate(u.x, row, col),
                        -row - detail::interpolate(u.y, row, col));
  };
  const std::complex<double> direction(line.col1 - line.col0, line.row0 - line.row1);
  detail::require_positive("the length of the segment", std::abs(direction));
  return std::arg((moved(line.row1, line.col1) - moved(line.row0, line.col0)) / direction) * 180 /
         std::numbers::pi;
}

/// The mean turn that the strain gives each piece of `line`, in degrees counter-clockwise. This is
/// the tilt seen if orientation is judged locally and pooled, with no need for the pieces to join
/// up.
template <Real T>
double local_tilt(const Strain<T>& e, const Segment& line) {
  detail::validate(e);
  const double length = std::hypot(line.row1 - line.row0, line.col1 - line.col0);
  detail::require_within("the length of the segment", length, 1, 1e6);
  const double y = (line.row1 - line.row0) / length;
  const double x = (line.col1 - line.col0) / length;
  const auto count = Index(length) + 1;
  double sum = 0;
  for (Index i = 0; i < count; ++i) {
    const auto at = [&](const Image<T>& part) {
      return detail::interpolate(part, line.row0 + double(i) * y, line.col0 + double(i) * x);
    };
    sum += (at(e.xx) - at(e.yy)) * x * y + at(e.xy) * (y * y - x * x);
  }
  return sum / double(count) * 180 / std::numbers::pi;
}

}  // namespace percept::inline PERCEPT_ABI
