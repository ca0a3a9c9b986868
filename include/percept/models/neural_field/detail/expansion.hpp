// Drives that are a short sum of smoothings:
//
//     R(p) = sum over j of read_j(a(p)) [w * emit_j(a)](p)
//
// A `Terms` type has count(), emit(j, a, out), and gather(j, a, smoothed, out), which adds term j
// to `out`, or sets it when j is 0. All three work element by element, on views.
#pragma once

#include <percept/transforms/gaussian.hpp>
#include <vector>

namespace percept::detail {

template <class Terms>
concept ExpansionTerms = requires(const Terms& terms) {
  { terms.count() } -> std::same_as<Index>;
};

/// For any kernel: one smoothing after another.
template <Real T, KernelOf<T> K>
class Expansion {
 public:
  Expansion(const K& kernel, Shape shape) : kernel_(prepared<T>(kernel, shape)), term_(shape) {}

  template <ExpansionTerms Terms>
  void operator()(const Terms& terms, const Volume<T>& field, Volume<T>& out) {
    const Shape shape = field.shape();
    for (Index j = 0; j < terms.count(); ++j) {
      parallel_for(shape.channels, [&](Index k) { terms.emit(j, field.plane(k), term_.plane(k)); });
      kernel_.smooth(term_);
      require_shape(term_.shape(), shape);
      parallel_for(shape.channels,
                   [&](Index k) { terms.gather(j, field.plane(k), term_.plane(k), out.plane(k)); });
    }
  }

 private:
  decltype(prepared<T>(std::declval<const K&>(), Shape{})) kernel_;
  Volume<T> term_;
};

/// For a separable kernel, emitting joins the pass over each plane and gathering joins the pass
/// across channels, so that each term crosses the memory bus twice instead of seven times.
template <Real T>
class Expansion<T, GaussianKernel> {
 public:
  Expansion(const GaussianKernel& kernel, Shape shape) : filter_(kernel.prepare<T>(shape)) {}

  template <ExpansionTerms Terms>
  void operator()(const Terms& terms, const Volume<T>& field, Volume<T>& out) {
    const Shape shape = field.shape();
    constexpr Index budget = Index{1} << 26;  // Elements held at once.
    const Index batch = std::clamp<Index>(budget / field.values().size(), 1, 8);
    for (Index first = 0; first < terms.count(); first += batch) {
      const Index count = std::min(batch, terms.count() - first);
      while (std::ssize(terms_) < count) terms_.emplace_back(shape);
      parallel_for(shape.channels * count, [&](Index task) {
        const Index k = task / count;
        Image<T>& emitted = emitted_.local();
        emitted.resize(shape.rows, shape.cols);
        terms.emit(first + task % count, field.plane(k), emitted.topRows(shape.rows));
        filter_.smooth_plane(emitted.data(), terms_[std::size_t(task % count)].plane(k).data());
      });
      const Index chunk = SeparableFilter<T>::chunk * (shape.channels == 1 ? 32 : 1);
      parallel_chunks(shape.pixels(), chunk, [&](Index pixel, Index length) {
        for (Index j = 0; j < count; ++j) {
          terms.gather(first + j, field.values().middleCols(pixel, length),
                       filter_.mix_channels(terms_[std::size_t(j)], pixel, length),
                       out.values().middleCols(pixel, length));
        }
      });
    }
  }

 private:
  SeparableFilter<T> filter_;
  std::vector<Volume<T>> terms_;
  PerThread<Image<T>> emitted_;
};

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
