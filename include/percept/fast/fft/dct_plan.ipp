// The definitions of dct_plan.hpp.
#pragma once

#include <percept/fast/fft/dct_plan.hpp>
#include <percept/fast/runs.hpp>
#include <percept/fast/transpose.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Column c of `out`, from row `first` on, becomes the values at `line + places[c]`.
template <Real T>
[[gnu::flatten]] void store_turned(const T* line, const Index* places, Image<T>& out, Index first) {
  constexpr Index lanes = simd::lanes<T>;
  const Index cols = out.cols();
  const Index end = std::min(first + 2 * lanes, out.rows());
  for (Index row = first; row < end; row += lanes, line += lanes) {
    const Index count = std::min(lanes, end - row);
    T* const to = &out(row, 0);
    for (Index i = 0; cols < lanes && i < count * cols; ++i)
      to[i] = line[places[i % cols] + i / cols];
    for (Index x = 0; cols >= lanes && x < cols; x += lanes) {
      const Index col = std::min(x, cols - lanes);
      turn_square<T>([&](Index i) { return simd::ploadu<simd::Packet<T>>(line + places[col + i]); },
                     [&](Index i, const simd::Packet<T>& values) {
                       if (i < count) simd::pstoreu(to + i * cols + col, values);
                     });
    }
  }
}

template <Real T>
ColumnDct<T>::ColumnDct(Index size) : fft_(size) {
  for (Index k = 0; 2 * k <= size; ++k) {
    turns_.emplace_back(std::polar(dct_scale(k, size) / (k == 0 ? 1 : 2),
                                   -std::numbers::pi * double(k) / double(2 * size)));
  }
  for (Index i = 0; i < size; ++i) sample_places_.push_back(fft_.places()[shuffled(i)]);
}

// In the last strip, lanes past the end of a row read the next one, and are thrown away.
template <Real T>
Image<T> ColumnDct<T>::analyze(const Image<T>& samples, Index count) const {
  using B = Bundle<T>;
  const Index cols = samples.cols();
  auto out = fresh<Image<T>>(cols, count);
  for_strips<T>(ceil_div(cols, B::width), fft_.room(), [&](Index strip, T* line) {
    const Index n = size();
    const T* const end = samples.data() + samples.size();
    const T* from = samples.data() + strip * B::width;
    for (Index i = 0; i < n; ++i)
      B::load(from + i * cols, end).store(line + shuffled(i) * B::width);
    fft_.transform(line);
    const Index* const places = fft_.places();
    const std::complex<T>* const turns = turns_.data();
    (B::load(line) * turns[0]).store(line);
    for (Index k = 1; 2 * k <= n && k < count; ++k) {
      const B p = B::load(line + places[k]) * turns[k];
      const B q = B::load(line + places[n - k]) * std::conj(turns[k]);
      B{simd::psub(q.im, p.im), simd::psub(p.re, q.re)}.store(line + places[n - k]);
      (p + q).store(line + places[k]);
    }
    store_turned(line, places, out, strip * B::width);
  });
  return out;
}

template <Real T>
Image<T> ColumnDct<T>::synthesize(const Image<T>& coefficients, Image<T> spare) const {
  using B = Bundle<T>;
  const Index cols = coefficients.cols();
  auto out = recycled(std::move(spare), cols, size());
  for_strips<T>(ceil_div(cols, B::width), fft_.room(), [&](Index strip, T* line) {
    const Index n = size();
    const auto row = [cols, count = coefficients.rows(), from = &coefficients(0, strip * B::width),
                      end = coefficients.data() + coefficients.size()](Index k) {
      return k < count ? B::load(from + k * cols, end) : B{};
    };
    const std::complex<T>* const turns = turns_.data();
    (row(0) * turns[0]).store(line);
    for (Index k = 1; 2 * k <= n; ++k) {
      const B low = row(k);
      const B high = row(n - k);
      (low.plus_i(high) * turns[k]).store(line + k * B::width);
      (low.minus_i(high) * std::conj(turns[k])).store(line + (n - k) * B::width);
    }
    fft_.transform(line);
    store_turned(line, sample_places_.data(), out, strip * B::width);
  });
  return out;
}

template <Real T>
DctPlan<T>::DctPlan(Index rows, Index cols)
    : down_((require_size(rows, cols), rows)),
      across_(rows == cols ? down_ : ColumnDct<T>(cols)),
      down_cosines_(rows),
      across_cosines_(rows == cols ? down_cosines_ : Cosines(cols)) {}

template <Real T>
Image<T> DctPlan<T>::analyze(const Image<T>& image) const {
  return analyze_corner(image, down_.size(), across_.size());
}

template <Real T>
Image<T> DctPlan<T>::synthesize(const Image<T>& coefficients) const {
  require_same_size("image", coefficients, Image<T>::Zero(down_.size(), across_.size()));
  return synthesize_corner(coefficients);
}

template <Real T>
Image<T> DctPlan<T>::analyze_corner(const Image<T>& image, Index rows, Index cols) const {
  require_same_size("image", image, Image<T>::Zero(down_.size(), across_.size()));
  return across_.analyze(down_.analyze(image, rows), cols);
}

template <Real T>
Image<T> DctPlan<T>::synthesize_corner(const Image<T>& corner, Image<T> spare) const {
  return across_.synthesize(down_.synthesize(corner), std::move(spare));
}

template <Real T>
Image<T> DctPlan<T>::atom(Index index) const {
  const Vector<T> down = down_cosines_.function<T>(index / across_.size());
  const Vector<T> across = across_cosines_.function<T>(index % across_.size());
  Image<T> image(down.size(), across.size());
  for (Index row = 0; row < image.rows(); ++row)
    affine(across.data(), down[row], T(0), &image(row, 0), image.cols());
  return image;
}

PERCEPT_INLINE Image<double> radial_frequencies(Index rows, Index cols,
                                                double (*frequency)(Index k, Index size)) {
  require_size(rows, cols);
  return Image<double>::NullaryExpr(rows, cols, [&](Index v, Index u) {
    return std::hypot(frequency(v, rows), frequency(u, cols));
  });
}

}  // namespace percept::inline PERCEPT_ABI::detail
