// The definitions of gaussian_mixture.hpp.
#pragma once

#include <percept/transforms/gaussian_mixture.hpp>

namespace percept::inline PERCEPT_ABI {

template <Real T>
void GaussianMixture::add_up(Volume<T>& field, bool adjoint) const {
  const Volume<T> before = field;
  field.values().setZero();
  for (const auto& [weight, kernel] : parts_) {
    Volume<T> term = before;
    adjoint ? kernel.smooth_adjoint(term) : kernel.smooth(term);
    field.values() += T(weight) * term.values();
  }
}

}  // namespace percept::inline PERCEPT_ABI
