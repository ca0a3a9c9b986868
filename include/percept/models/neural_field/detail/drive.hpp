// What every interaction's drive shares.
#pragma once

#include <functional>
#include <percept/core/concepts.hpp>

namespace percept::detail {

/// Writes the lateral drive of its first argument to its second.
template <Real T>
using Drive = std::function<void(const Volume<T>&, Volume<T>&)>;

template <Real T>
void require_shapes(const Volume<T>& field, const Volume<T>& out, Shape shape) {
  require_shape(field.shape(), shape);
  require_shape(out.shape(), shape);
}

/// One drive, through the interaction's own prepare().
template <Real T, class I, KernelOf<T> K>
Volume<T> drive_once(const I& interaction, const K& kernel, const Volume<T>& field) {
  require_finite("field", field.values());
  Volume<T> out(field.shape());
  interaction.template prepare<T>(kernel, field.shape())(field, out);
  return out;
}

}  // namespace percept::detail
