// The definitions of taps.hpp.
#pragma once

#include <percept/fast/runs.hpp>
#include <percept/transforms/taps.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
TapFilter<T>::TapFilter(const Volume<double>& taps, const TapOptions& options, Shape shape)
    : options_(options),
      shape_(shape),
      size_(taps.shape()),
      canvas_{shape.rows + taps.rows() - 1, shape.cols + taps.cols() - 1} {
  require_at_least("channels", shape.channels, 1);
  require_size(shape.rows, shape.cols);
  for (Index i = 0; i < taps.values().size(); ++i) {
    if (const double weight = taps.values().data()[i]; weight != 0)
      taps_.push_back({i / size_.pixels(), i / size_.cols % size_.rows, i % size_.cols, T(weight)});
  }
  // A pair of transforms costs about as much as this many taps.
  if (taps_.size() <= 60) {
    extended_.resize(std::size_t(shape.channels));
    return;
  }
  canvas_ = {fast_fft_size(canvas_.row), fast_fft_size(canvas_.col)};
  fft_.emplace(canvas_.row, canvas_.col);
  spectra_.resize(std::size_t(shape.channels));
  for (Index plane = 0; plane < size_.channels; ++plane) {
    Image<T> canvas = Image<T>::Zero(canvas_.row, canvas_.col);
    for (const Tap& tap : taps_) {
      if (tap.plane != plane) continue;
      canvas((canvas_.row - tap.row) % canvas_.row, (canvas_.col - tap.col) % canvas_.col) =
          tap.weight / T(canvas.size());
    }
    gains_.push_back(fft_->forward(canvas));
  }
}

template <Real T>
void TapFilter<T>::smooth(Volume<T>& field) {
  require_shape(field.shape(), shape_);
  fft_ ? by_spectra(field) : by_sums(field);
}

template <Real T>
void TapFilter<T>::smooth_adjoint(Volume<T>& field) {
  require_shape(field.shape(), shape_);
  fft_ ? spread_by_spectra(field) : spread_by_sums(field);
}

template <Real T>
void TapFilter<T>::extend(const Volume<T>& field, Index k, Image<T>& canvas) const {
  canvas.resize(canvas_.row, canvas_.col);
  const Index margin = size_.cols / 2;
  for (Index y = 0; y < canvas_.row; ++y) {
    T* const to = &canvas(y, 0);
    const Index row = border_index(y - size_.rows / 2, shape_.rows, options_.border);
    if (row < 0) {
      std::fill_n(to, canvas_.col, T(0));
      continue;
    }
    const T* const from = field.plane(k).data() + row * shape_.cols;
    const auto beyond = [&](Index x) {
      const Index col = border_index(x - margin, shape_.cols, options_.border);
      to[x] = col < 0 ? 0 : from[col];
    };
    for (Index x = 0; x < margin; ++x) beyond(x);
    std::copy_n(from, shape_.cols, to + margin);
    for (Index x = margin + shape_.cols; x < canvas_.col; ++x) beyond(x);
  }
}

template <Real T>
void TapFilter<T>::fold(const Image<T>& canvas, Index k, Volume<T>& field) const {
  field.plane(k).setZero();
  const Index margin = size_.cols / 2;
  for (Index y = 0; y < shape_.rows + size_.rows - 1; ++y) {
    const Index row = border_index(y - size_.rows / 2, shape_.rows, options_.border);
    if (row < 0) continue;
    T* const to = &field(k, row, 0);
    add_scaled(&canvas(y, margin), T(1), to, shape_.cols);
    for (Index d = 1; d <= margin; ++d) {
      for (const Index x : {-d, shape_.cols - 1 + d}) {
        if (const Index col = border_index(x, shape_.cols, options_.border); col >= 0)
          to[col] += canvas(y, margin + x);
      }
    }
  }
}

template <Real T>
Index TapFilter<T>::source(Index k, Index plane) const {
  return border_index(k + plane - size_.channels / 2, shape_.channels, options_.channel_border);
}

template <Real T>
void TapFilter<T>::by_sums(Volume<T>& field) {
  parallel_for(shape_.channels, [&](Index k) { extend(field, k, extended_[std::size_t(k)]); });
  parallel_chunks(shape_.channels * shape_.rows, 64, [&](Index first, Index count) {
    for (Index line = first; line < first + count; ++line) {
      T* const out = field.values().data() + line * shape_.cols;
      std::fill_n(out, shape_.cols, T(0));
      const Index y = line % shape_.rows;
      Index plane = -1;
      Index from = -1;
      for (const Tap& tap : taps_) {
        if (tap.plane != plane) from = source(line / shape_.rows, plane = tap.plane);
        if (from >= 0)
          add_scaled(&extended_[std::size_t(from)](y + tap.row, tap.col), tap.weight, out,
                     shape_.cols);
      }
    }
  });
}

template <Real T>
void TapFilter<T>::by_spectra(Volume<T>& field) {
  parallel_for(shape_.channels, [&](Index k) {
    extend(field, k, planes_.local());
    fft_->forward(planes_.local(), spectra_[std::size_t(k)]);
  });
  parallel_for(shape_.channels, [&](Index k) {
    Spectrum<T>& sum = sums_.local();
    sum.setZero(fft_->rows(), fft_->spectrum_cols());
    for (Index plane = 0; plane < size_.channels; ++plane) {
      if (const Index from = source(k, plane); from >= 0)
        sum += spectra_[std::size_t(from)] * gains_[std::size_t(plane)];
    }
    fft_->inverse_unscaled(sum, planes_.local());
    field.plane(k) = planes_.local().topLeftCorner(shape_.rows, shape_.cols);
  });
}

template <Real T>
void TapFilter<T>::spread_by_sums(Volume<T>& field) {
  parallel_for(shape_.channels, [&](Index to) {
    Image<T>& canvas = extended_[std::size_t(to)];
    canvas.setZero(canvas_.row, canvas_.col);
    for (Index k = 0; k < shape_.channels; ++k) {
      for (const Tap& tap : taps_) {
        if (source(k, tap.plane) != to) continue;
        for (Index y = 0; y < shape_.rows; ++y)
          add_scaled(&field(k, y, 0), tap.weight, &canvas(y + tap.row, tap.col), shape_.cols);
      }
    }
  });
  parallel_for(shape_.channels, [&](Index k) { fold(extended_[std::size_t(k)], k, field); });
}

template <Real T>
void TapFilter<T>::spread_by_spectra(Volume<T>& field) {
  parallel_for(shape_.channels, [&](Index k) {
    Image<T>& canvas = planes_.local();
    canvas.setZero(canvas_.row, canvas_.col);
    canvas.topLeftCorner(shape_.rows, shape_.cols) = field.plane(k);
    fft_->forward(canvas, spectra_[std::size_t(k)]);
  });
  parallel_for(shape_.channels, [&](Index to) {
    Spectrum<T>& sum = sums_.local();
    sum.setZero(fft_->rows(), fft_->spectrum_cols());
    for (Index k = 0; k < shape_.channels; ++k) {
      for (Index plane = 0; plane < size_.channels; ++plane) {
        if (source(k, plane) == to)
          sum += spectra_[std::size_t(k)] * gains_[std::size_t(plane)].conjugate();
      }
    }
    fft_->inverse_unscaled(sum, planes_.local());
    fold(planes_.local(), to, field);
  });
}

}  // namespace percept::inline PERCEPT_ABI::detail
