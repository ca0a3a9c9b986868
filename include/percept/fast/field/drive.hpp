// What every interaction's drive shares.
#pragma once

#include <functional>
#include <percept/core/adjoints.hpp>
#include <percept/fast/runs.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Writes the lateral drive of its first argument to its second.
template <Real T>
using Drive = std::function<void(const Volume<T>&, Volume<T>&)>;

/// Takes (channel, row, the drive there). Calls for one channel come one at a time.
template <Real T>
using RowSink = std::function<void(Index, Index, const T*)>;

/// Hands out the drive a row at a time, once it has finished with that row of the field. The sink
/// may therefore step the field in place, and no volume need hold the drive. The last argument
/// promises that the field is as the previous call's sink left it.
template <Real T>
using RowDrive = std::function<void(const Volume<T>&, const RowSink<T>&, bool)>;

/// Takes (field, weights, out), and writes the gradient of sum(weights * drive) at that field.
template <Real T>
using PullBack = std::function<void(const Volume<T>&, const Volume<T>&, Volume<T>&)>;

template <Real T>
void require_shapes(const Volume<T>& field, const Volume<T>& out, Shape shape) {
  require_shape(field.shape(), shape);
  require_shape(out.shape(), shape);
}

/// What an interaction of ours prepares.
template <Real T>
struct PreparedDrive {
  Shape shape;
  Drive<T> whole;
  RowDrive<T> by_rows{};  ///< Empty unless the method allows it.

  void operator()(const Volume<T>& field, Volume<T>& out) const {
    require_shapes(field, out, shape);
    whole(field, out);
    require_shape(out.shape(), shape);
  }
};

/// Prefetches what follows `values`, which are that `row` of a plane.
template <Real T>
void fetch_next_row(const T* values, Index row, Shape shape) {
  if (row + 1 < shape.rows) simd::prefetch(values + shape.cols, shape.cols);
}

/// One drive, through the interaction's own prepare().
template <Real T, class I, KernelOf<T> K>
Volume<T> drive_once(const I& interaction, const K& kernel, const Volume<T>& field) {
  require_finite("field", field.values());
  Volume<T> out(field.shape());
  interaction.template prepare<T>(kernel, field.shape())(field, out);
  return out;
}

/// One pull-back, through the interaction's own prepare_pull_back().
template <Real T, class I, KernelOf<T> K>
Volume<T> pull_back_once(const I& interaction, const K& kernel, const Volume<T>& field,
                         const Volume<T>& weights) {
  require_finite("field", field.values());
  require_finite("weights", weights.values());
  Volume<T> out(field.shape());
  interaction.template prepare_pull_back<T>(kernel, field.shape())(field, weights, out);
  return out;
}

/// `pull`, which then refuses volumes of any other shape.
template <Real T>
PullBack<T> held_to(Shape shape, PullBack<T> pull) {
  return [shape, pull = std::move(pull)](const Volume<T>& field, const Volume<T>& weights,
                                         Volume<T>& out) {
    require_shapes(field, out, shape);
    require_shape(weights.shape(), shape);
    pull(field, weights, out);
  };
}

/// out = scale out + weights part. It spoils `part`.
template <Real T>
void add_weighted(Volume<T>& part, const Volume<T>& weights, Volume<T>& out, T scale = 1) {
  parallel_chunks(out.values().size(), 4096, [&](Index at, Index count) {
    T* const sum = out.values().data() + at;
    multiply_run(weights.values().data() + at, part.values().data() + at, count);
    affine(sum, scale, T(0), sum, count);
    add_scaled(part.values().data() + at, T(1), sum, count);
  });
}

}  // namespace percept::inline PERCEPT_ABI::detail
