// A figure as one plane or three.
#pragma once

#include <percept/core/volume.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI::detail {

/// One plane for a grey image, or three for red, green and blue.
template <Real T>
using Planes = std::vector<Image<T>>;

/// A colourless volume gives one plane.
template <Real T>
Planes<T> checked_planes(const Volume<T>& colour) {
  if (colour.channels() != 1 && colour.channels() != 3)
    reject("the number of channels", colour.channels(), "1, or 3 for red, green and blue");
  Planes<T> planes;
  for (Index k = 0; k < colour.channels(); ++k) planes.push_back(checked_image(colour.plane(k)));
  if (planes.size() == 3 && (planes[0] == planes[1] && planes[0] == planes[2]).all())
    planes.resize(1);
  return planes;
}

/// Rec. 601, as the image readers have it.
template <Real T>
Image<T> luma(const Planes<T>& planes) {
  if (planes.size() == 1) return planes[0];
  return planes[0] + T(0.587) * (planes[1] - planes[0]) + T(0.114) * (planes[2] - planes[0]);
}

}  // namespace percept::inline PERCEPT_ABI::detail
