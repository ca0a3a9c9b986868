// The FFT of a plane in the corner of a larger canvas of zeros. Columns that are all zero on the
// way in, or unwanted on the way out, are never transformed.
//
// A plane goes down its columns into a `half`, whose strips each hold a packet of the vertical
// frequencies 0 .. rows / 2. A strip then goes across, is filtered and comes back while it is in
// the cache. Gains have a row for each strip, with a packet for each horizontal frequency; rows
// that are missing at the end are 0.
#pragma once

#include <percept/fast/fft/lane_fft.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Any number of threads may use one at once.
template <Real T>
class PaddedFft {
 public:
  PaddedFft(Pixel plane, Pixel canvas);

  Index rows() const { return down_.size(); }
  Index cols() const { return across_.size(); }

  /// The gains of a kernel that a half turn leaves as it is. `taps` is its canvas up to the middle
  /// column, or to the width of a plane if that is less.
  Image<T> even_gains(const Image<T>& taps) const;
  /// From gains that are indexed (vertical frequency, horizontal frequency).
  static Image<T> arranged(const Image<T>& gains);

  /// In place.
  void convolve(T* plane, const Image<T>& gains, Buffer<T>& half) const;

  /// For many filters of one plane.
  void analyze(const T* plane, Buffer<T>& half, Buffer<T>& spectrum) const;
  void synthesize(const T* spectrum, const Image<T>& gains, Buffer<T>& half, T* plane) const;

  /// How many real numbers a spectrum has, and the bin (v, u) to which one of them belongs.
  Index spectrum_size() const;
  Pixel bin_of(Index place) const;

  /// The steps, for other filters. Together they multiply by 1 / scale().
  T* down(const T* plane, Buffer<T>& half) const { return down(plane, plane_, half); }
  /// Leaves bin u at `line + axis().places()[u]`.
  void across(const T* half, Index strip, T* line) const;
  /// Takes bin u from bundle axis().mirror(u) of `line`.
  void back(T* line, Index strip, T* half) const;
  /// Strips from `alive` on are 0.
  void up(const T* half, Index alive, T* plane) const;

  T* reserve(Buffer<T>& half) const;
  Index strips() const;
  const LaneFft<T>& axis() const { return across_; }
  T scale() const { return T(0.5 / double(rows() * cols())); }

 private:
  T* down(const T* plane, Pixel size, Buffer<T>& half) const;
  Index stride() const;

  Pixel plane_;
  LaneFft<T> down_, across_;
};

}  // namespace percept::inline PERCEPT_ABI::detail

#ifndef PERCEPT_COMPILED
#include <percept/fast/fft/padded_fft.ipp>
#endif
