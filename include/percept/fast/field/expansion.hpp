// Drives that are a function of a few smoothings:
//
//     R(p) = gather(a(p), [w * emit_0(a)](p), [w * emit_1(a)](p), ...)
#pragma once

#include <percept/fast/field/firing.hpp>
#include <percept/fast/filters/separable.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// `emit(&a, terms)` fills `count` terms, and `gather(a, terms)` returns the drive. Both take
/// scalars and packets alike.
template <class Terms, class T>
concept TermsOf = requires(const Terms& terms, T a, T* values) {
  { Terms::count } -> std::convertible_to<Index>;
  terms.emit(&a, values);
  { terms.gather(a, values) } -> std::same_as<T>;
};

/// Writes term j of a[i] to out[j * stride + i].
template <Real T, TermsOf<T> Terms>
[[gnu::flatten]] void emit_terms(Terms terms, const T* a, Strided<T> out, Index length) {
  simd::for_each<T>(length, [&]<class P>(Index i, P /*zero*/) {
    P values[Terms::count];
    terms.emit(a + i, values);
#pragma GCC unroll 16
    for (Index j = 0; j < Terms::count; ++j)
      simd::pstoreu(out.data + j * out.stride + i, values[j]);
  });
}

template <Real T, TermsOf<T> Terms>
[[gnu::flatten]] void gather_terms(Terms terms, const T* a, Strided<const T> in, T* out,
                                   Index length) {
  simd::for_each<T>(length, [&]<class P>(Index i, P /*zero*/) {
    P values[Terms::count];
#pragma GCC unroll 16
    for (Index j = 0; j < Terms::count; ++j)
      values[j] = simd::ploadu<P>(in.data + j * in.stride + i);
    simd::pstoreu(out + i, terms.gather(simd::ploadu<P>(a + i), values));
  });
}

/// For a Gaussian: channels are mixed as the terms are emitted, and each plane is gathered as soon
/// as it is smoothed. With few taps across channels the terms never leave the cache.
template <Real T>
class FusedExpansion {
 public:
  explicit FusedExpansion(const SeparableStencil& stencil) : filter_(stencil) {
    if (std::min(stencil.channels.taps().size(), stencil.channels.size()) > 9) return;
    starts_.push_back(0);
    for (Index k = 0; k < stencil.channels.size(); ++k) {
      const BandRow row = stencil.channels(k);
      for (Index c = row.first; c < row.end(); ++c) {
        const double weight = row.weights[c - row.first];
        if (weight > 1e-20) taps_.push_back({c * stencil.shape().pixels(), T(weight)});
      }
      starts_.push_back(taps_.size());
    }
  }

  SeparableFilter<T>& filter() { return filter_; }

  /// out = w * emit(a), for one term, which needs no memory but the output's.
  void operator()(const FiringRate<T>& emit, const Volume<T>& field, Volume<T>& out) {
    const Index pixels = field.shape().pixels();
    T* const planes = out.values().data();
    if (field.channels() == 1) {
      parallel_chunks(pixels, span, [&](Index first, Index length) {
        emit(field.values().data() + first, planes + first, length);
      });
    } else {
      mix_densely(
          1, [&](const T* a, Strided<T> to, Index length) { emit(a, to.data, length); }, field,
          {planes, pixels}, 0);
    }
    parallel_for(field.channels(),
                 [&](Index k) { filter_.smooth_plane(planes + k * pixels, planes + k * pixels); });
  }

  template <TermsOf<T> Terms>
  void operator()(const Terms& terms, const Volume<T>& field, Volume<T>& out) {
    const Index pixels = field.shape().pixels();
    const Index stride = padded_stride(pixels);
    const Index room = Terms::count * stride;
    const bool dense = starts_.empty();
    if (dense) {
      mix_densely(
          Terms::count,
          [&](const T* a, Strided<T> to, Index length) { emit_terms<T>(terms, a, to, length); },
          field, {mixed_.reserve(field.channels() * room), room}, stride);
    }
    parallel_for(field.channels(), [&](Index k) {
      T* const planes = dense ? mixed_.data() + k * room : scratch_.local().reserve(room);
      if (!dense) {
        parallel_chunks(pixels, span, [&](Index first, Index length) {
          const std::size_t* const own = starts_.data() + k;
          mix_sparsely(terms, taps_.data() + own[0], taps_.data() + own[1],
                       field.values().data() + first, {planes + first, stride}, length);
        });
      }
      for (Index j = 0; j < Terms::count; ++j)
        filter_.smooth_plane(planes + j * stride, planes + j * stride);
      parallel_chunks(pixels, span, [&](Index first, Index length) {
        gather_terms<T>(terms, field.plane(k).data() + first, {planes + first, stride},
                        out.plane(k).data() + first, length);
      });
    });
  }

 private:
  static constexpr Index span = 1 << 16;
  struct Tap {
    Index offset;
    T weight;
  };

  template <TermsOf<T> Terms>
  [[gnu::flatten]] static void mix_sparsely(Terms terms, const Tap* taps, const Tap* end,
                                            const T* a, Strided<T> out, Index length) {
    simd::for_each<T>(length, [&]<class P>(Index i, P zero) {
      P sums[Terms::count];
      P values[Terms::count];
#pragma GCC unroll 16
      for (P& sum : sums) sum = zero;
      for (const Tap* tap = taps; tap < end; ++tap) {
        const auto [offset, weight] = *tap;
        terms.emit(a + offset + i, values);
#pragma GCC unroll 16
        for (Index j = 0; j < Terms::count; ++j)
          sums[j] = simd::pmadd(simd::pset1<P>(weight), values[j], sums[j]);
      }
#pragma GCC unroll 16
      for (Index j = 0; j < Terms::count; ++j)
        simd::pstoreu(out.data + j * out.stride + i, sums[j]);
    });
  }

  void mix_densely(Index count, const std::invocable<const T*, Strided<T>, Index> auto& emit,
                   const Volume<T>& field, Strided<T> mixed, Index stride) {
    parallel_chunks(
        field.shape().pixels(), SeparableFilter<T>::chunk, [&](Index first, Index length) {
          const Index line = padded_stride(length);
          const Index block = padded_stride(field.channels() * line);
          T* const emitted = scratch_.local().reserve(count * block);
          for (Index k = 0; k < field.channels(); ++k) {
            // Each plane gives a run too short for the processor to foresee the next.
            if (k + 1 < field.channels()) simd::prefetch(field.plane(k + 1).data() + first, length);
            emit(field.plane(k).data() + first, {emitted + k * line, block}, length);
          }
          for (Index j = 0; j < count; ++j) {
            filter_.channel_filter().apply({emitted + j * block, line},
                                           {mixed.data + j * stride + first, mixed.stride}, length);
          }
        });
  }

  SeparableFilter<T> filter_;
  List<Tap> taps_;
  List<std::size_t> starts_;  ///< Of each channel's taps; none if there are too many.
  Buffer<T> mixed_;
  PerThread<Buffer<T>> scratch_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
