/// \file
/// A kernel from an array of your own taps, which are centred on each element in turn:
///
///     a(p) <- sum over d of taps(centre + d) a(p + d).
///
/// That is a correlation; flip the taps for a convolution. They are used as they are, and not
/// scaled to a sum of 1. Few taps are summed directly, and many by an FFT.
#pragma once

#include <optional>
#include <percept/core/adjoints.hpp>
#include <percept/transforms/border.hpp>
#include <percept/transforms/fft.hpp>

namespace percept::inline PERCEPT_ABI {

/// Options of TapKernel.
struct TapOptions {
  Border border = Border::replicate;         ///< Beyond the edges of the image.
  Border channel_border = Border::periodic;  ///< Beyond the first and the last channel.
};

namespace detail {

template <Real T>
class TapFilter {
 public:
  TapFilter(const Volume<double>& taps, const TapOptions& options, Shape shape);

  void smooth(Volume<T>& field);
  void smooth_adjoint(Volume<T>& field);

 private:
  struct Tap {
    Index plane, row, col;
    T weight;
  };

  void extend(const Volume<T>& field, Index k, Image<T>& canvas) const;
  /// Its transpose, which writes channel k.
  void fold(const Image<T>& canvas, Index k, Volume<T>& field) const;
  /// The channel that `plane` of the taps meets when they are centred on channel k, or -1.
  Index source(Index k, Index plane) const;
  void by_sums(Volume<T>& field);
  void by_spectra(Volume<T>& field);
  void spread_by_sums(Volume<T>& field);
  void spread_by_spectra(Volume<T>& field);

  TapOptions options_;
  Shape shape_, size_;  ///< Of the field, and of the taps.
  Pixel canvas_;
  std::vector<Tap> taps_;
  std::vector<Image<T>> extended_;
  std::optional<Fft<T>> fft_;
  std::vector<Spectrum<T>> gains_, spectra_;
  PerThread<Image<T>> planes_;
  PerThread<Spectrum<T>> sums_;
};

}  // namespace detail

/// A Kernel.
class TapKernel {
 public:
  /// Each channel is smoothed by itself.
  /// \throws InvalidArgument unless the taps are finite, and odd in number along each axis.
  template <ImageLike E>
  explicit TapKernel(const E& taps, TapOptions options = {})
      : TapKernel(Volume(detail::checked_image(taps, "taps")), options) {}

  /// The planes of `taps` reach across channels, the middle one lying on an element's own.
  template <Real T>
  explicit TapKernel(const Volume<T>& taps, TapOptions options = {})
      : taps_(taps.shape()), options_(options) {
    if (taps.channels() % 2 == 0 || taps.rows() % 2 == 0 || taps.cols() % 2 == 0) {
      throw InvalidArgument(detail::concat("the taps are ", taps.channels(), " x ", taps.rows(),
                                           " x ", taps.cols(),
                                           "; each count must be odd, so that they have a centre"));
    }
    detail::require_finite("taps", taps.values());
    std::copy_n(taps.values().data(), taps.values().size(), taps_.values().data());
  }

  const Volume<double>& taps() const { return taps_; }    ///< The taps it was made with.
  const TapOptions& options() const { return options_; }  ///< Its borders.

  /// Smooths `field` in place.
  template <Real T>
  void smooth(Volume<T>& field) const {
    detail::smooth_once(*this, field);
  }

  /// The transpose: each element is spread over the taps, and the border rule folds that back in.
  template <Real T>
  void smooth_adjoint(Volume<T>& field) const {
    detail::require_finite("field", field.values());
    prepare<T>(field.shape()).smooth_adjoint(field);
  }

  /// An object whose `smooth(field)` reuses its plans and memory.
  template <Real T>
  detail::TapFilter<T> prepare(Shape shape) const {
    return {taps_, options_, shape};
  }

 private:
  Volume<double> taps_;
  TapOptions options_;
};

static_assert(AdjointKernelOf<TapKernel, float> && AdjointKernelOf<TapKernel, double>);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/transforms/taps.ipp>
#endif
