// The definitions of orientation.hpp.
#pragma once

#include <percept/models/geometry/orientation.hpp>

namespace percept {

template <Real T>
Strain<T> orientation_strain(const Volume<T>& energy, double gain) {
  detail::require_at_least("orientations", energy.channels(), 2);
  Image<T> sum = Image<T>::Zero(energy.rows(), energy.cols());
  Strain<T> e{sum, sum, {}};
  detail::parallel_chunks(sum.rows(), 16, [&](Index first, Index count) {
    for (Index k = 0; k < energy.channels(); ++k) {
      // Channels turn counter-clockwise, which with y downwards is from y to x.
      const double twice = -2 * std::numbers::pi * double(k) / double(energy.channels());
      const auto part = energy.plane(k).middleRows(first, count);
      sum.middleRows(first, count) += part;
      e.xx.middleRows(first, count) += T(std::cos(twice)) * part;
      e.xy.middleRows(first, count) += T(std::sin(twice)) * part;
    }
  });
  sum = T(-gain / 4) / (sum + T(0.1) * sum.maxCoeff() + T(1e-20));
  e.xx *= sum;
  e.xy *= sum;
  e.yy = -e.xx;
  return e;
}

}  // namespace percept
