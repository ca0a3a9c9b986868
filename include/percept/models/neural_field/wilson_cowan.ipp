// The definitions of wilson_cowan.hpp.
#pragma once

#include <percept/models/neural_field/wilson_cowan.hpp>

namespace percept::detail {

template <Real T>
Drive<T> wilson_cowan_drive(const GaussianKernel& kernel, Shape shape) {
  return
      [expand = FusedExpansion<T>(kernel, shape)](const Volume<T>& field, Volume<T>& out) mutable {
        expand(WilsonCowanTerms<T>{}, field, out);
      };
}

}  // namespace percept::detail
