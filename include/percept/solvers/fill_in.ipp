// The definitions of fill_in.hpp.
#pragma once

#include <percept/fast/diffusion.hpp>
#include <percept/solvers/fill_in.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
Image<T> diffuse_within(Image<T> signal, const Image<T>& guide, const FillOptions& options) {
  require_within("spread", options.spread, 1e-3, 1e6);
  require_within("barrier", options.barrier, 1e-9, 1e9);
  require_same_size("guide", guide, signal);
  const Resistance<T> r{T(1 / (options.spread * options.spread)),
                        T(1 / (options.spread * options.barrier))};
  PerThread<Buffer<T>> memory;
  Image<T> other = signal;
  diffuse_down(guide, r, other, memory);
  diffuse_across(guide, r, {&signal, &other}, memory);
  diffuse_down(guide, r, signal, memory);
  signal = (signal + other) * T(0.5);
  return signal;
}

}  // namespace percept::inline PERCEPT_ABI::detail
