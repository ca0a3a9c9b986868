// The FFT of an image in the corner of a larger canvas of zeros. Rows that are all zero on the way
// in, or unwanted on the way out, are never transformed.
#pragma once

#include <percept/core/detail/memory.hpp>
#include <percept/core/detail/transpose.hpp>
#include <percept/transforms/fft.hpp>

namespace percept::detail {

template <Real T>
class PaddedFft {
 public:
  using Bins = Eigen::Map<Spectrum<T>>;

  /// For the first `used` rows of a canvas of `rows` x `cols`.
  PaddedFft(Index used, Index rows, Index cols)
      : used_(used), rows_(rows), cols_(cols), width_(cols / 2 + 1) {
    Buffer<T> memory;
    auto* const bins = as_fftw(spectrum(memory).data());
    const int length = int(cols);
    const int height = int(rows);
    const int width = int(width_);
    along_ = make_plan<T>(Fftw<T>::plan_r2c, 1, &length, int(used), memory.data(), nullptr, 1,
                          2 * width, bins, nullptr, 1, width);
    back_ = make_plan<T>(Fftw<T>::plan_c2r, 1, &length, int(used), bins, nullptr, 1, width,
                         memory.data(), nullptr, 1, 2 * width);
    Spectrum<T> in(strip, rows);
    Spectrum<T> out(strip, rows);
    const auto columns = [&](int sign) {
      return make_plan<T>(Fftw<T>::plan_c2c, 1, &height, int(strip), as_fftw(in.data()), nullptr, 1,
                          height, as_fftw(out.data()), nullptr, 1, height, sign);
    };
    down_ = columns(FFTW_FORWARD);
    up_ = columns(FFTW_BACKWARD);
  }

  Index rows() const { return rows_; }
  Index cols() const { return cols_; }

  /// Every transform is in place; these are the two views of its memory.
  Bins spectrum(Buffer<T>& memory) const {
    return {reinterpret_cast<std::complex<T>*>(memory.reserve(2 * rows_ * width_)), rows_, width_};
  }
  Eigen::Map<Image<T>> canvas(Buffer<T>& memory) const {
    return {memory.reserve(2 * rows_ * width_), rows_, 2 * width_};
  }

  /// With `mirrored`, row y of the image also stands at row -y.
  template <ImageLike E>
  Bins forward(const E& image, Buffer<T>& memory, bool mirrored = false) const {
    canvas(memory).topLeftCorner(used_, image.cols()) = image;
    canvas(memory).topRightCorner(used_, 2 * width_ - image.cols()).setZero();
    Bins bins = spectrum(memory);
    Fftw<T>::r2c(along_.get(), memory.data(), as_fftw(bins.data()));
    if (mirrored) bins.bottomRows(rows_ - used_).setZero();
    for (Index y = 1; mirrored && y < used_; ++y) bins.row(rows_ - y) = bins.row(y);
    transform_columns(down_, bins, mirrored ? rows_ : used_, rows_);
    return bins;
  }

  /// The canvas, times its number of pixels. Only the used rows are right.
  Eigen::Map<Image<T>> inverse_unscaled(Buffer<T>& memory) const {
    auto* const bins = as_fftw(spectrum(memory).data());
    transform_columns(up_, spectrum(memory), rows_, used_);
    Fftw<T>::c2r(back_.get(), bins, memory.data());
    return canvas(memory);
  }

 private:
  static constexpr Index strip = 8;

  // A few columns at a time are turned into rows, which FFTW transforms about twice as fast.
  void transform_columns(const FftwPlan<T>& plan, Bins bins, Index rows_in, Index rows_out) const {
    Spectrum<T> in = Spectrum<T>::Zero(strip, rows_);
    Spectrum<T> out(strip, rows_);
    for (Index col = 0; col < width_; col += strip) {
      const Index count = std::min(strip, width_ - col);
      turn({&bins(0, col), width_}, {in.data(), rows_}, rows_in, count);
      Fftw<T>::c2c(plan.get(), as_fftw(in.data()), as_fftw(out.data()));
      turn({out.data(), rows_}, {&bins(0, col), width_}, count, rows_out);
    }
  }

  static void turn(Strided<std::complex<T>> from, Strided<std::complex<T>> to, Index rows,
                   Index cols) {
    using View = Eigen::Map<Spectrum<T>, Eigen::Unaligned, Eigen::OuterStride<>>;
    if constexpr (std::same_as<T, float>) {
      if (std::min(rows, cols) >= simd::lanes<double>) {  // Packets may alias anything.
        return transpose<double>({reinterpret_cast<double*>(from.data), from.stride},
                                 {reinterpret_cast<double*>(to.data), to.stride}, rows, cols);
      }
    }
    View(to.data, cols, rows, Eigen::OuterStride<>(to.stride)) =
        View(from.data, rows, cols, Eigen::OuterStride<>(from.stride)).transpose();
  }

  Index used_, rows_, cols_, width_;
  FftwPlan<T> along_, back_, down_, up_;
};

}  // namespace percept::detail
