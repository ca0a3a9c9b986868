// The FFT of an image in the corner of a larger canvas of zeros. Rows that are all zero on the way
// in, or unwanted on the way out, are never transformed.
#pragma once

#include <percept/core/detail/memory.hpp>
#include <percept/transforms/fft.hpp>

namespace percept::detail {

template <Real T>
class PaddedFft {
 public:
  using Bins = Eigen::Map<Spectrum<T>>;

  /// For the first `used` rows of a canvas of `rows` x `cols`.
  PaddedFft(Index used, Index rows, Index cols)
      : used_(used),
        rows_(rows),
        cols_(cols),
        width_(cols / 2 + 1),
        down_(rows, FFTW_FORWARD),
        up_(rows, FFTW_BACKWARD) {
    Buffer<T> memory;
    auto* const bins = as_fftw(spectrum(memory).data());
    const int length = int(cols);
    const int width = int(width_);
    along_ = make_plan<T>(Fftw<T>::plan_r2c, 1, &length, int(used), memory.data(), nullptr, 1,
                          2 * width, bins, nullptr, 1, width);
    back_ = make_plan<T>(Fftw<T>::plan_c2r, 1, &length, int(used), bins, nullptr, 1, width,
                         memory.data(), nullptr, 1, 2 * width);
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
    down_.transform({bins.data(), width_}, width_, mirrored ? rows_ : used_, rows_);
    return bins;
  }

  /// The canvas, times its number of pixels. Only the used rows are right.
  Eigen::Map<Image<T>> inverse_unscaled(Buffer<T>& memory) const {
    auto* const bins = as_fftw(spectrum(memory).data());
    up_.transform({spectrum(memory).data(), width_}, width_, rows_, used_);
    Fftw<T>::c2r(back_.get(), bins, memory.data());
    return canvas(memory);
  }

  /// For many filters of one image: its spectrum, transposed. `write(rows)` fills the used rows of
  /// the canvas, which are 0 at first.
  const std::complex<T>* analyze(const std::invocable<Eigen::Map<Image<T>>> auto& write,
                                 Buffer<T>& memory, Buffer<T>& out) const {
    Eigen::Map<Image<T>> rows = used_rows(memory);
    std::fill_n(rows.data(), rows.size(), T(0));
    write(rows);
    auto* const bins = reinterpret_cast<Complex*>(rows.data());
    Complex* const turned = spectrum(out).data();
    Fftw<T>::r2c(along_.get(), rows.data(), as_fftw(bins));
    down_.run(
        width_,
        [&](Index col, Index count, Complex* lines) {
          down_.turn({bins + col, width_}, {lines, rows_}, used_, count);
        },
        [&](Index col, Index count, Complex* lines) {
          std::copy_n(lines, count * rows_, turned + col * rows_);
        });
    return turned;
  }

  /// The used rows of the inverse of `turned` times `gains`, unscaled. The gains are transposed
  /// too, and those that are missing at the end are 0.
  Eigen::Map<Image<T>> filter(const std::complex<T>* turned, const Image<T>& gains,
                              Buffer<T>& memory) const {
    Eigen::Map<Image<T>> rows = used_rows(memory);
    auto* const bins = reinterpret_cast<Complex*>(rows.data());
    up_.run(
        gains.rows(),
        [&](Index col, Index count, Complex* lines) {
          const T* const from = reinterpret_cast<const T*>(turned + col * rows_);
          T* const to = reinterpret_cast<T*>(lines);
          simd::for_each<T>(2 * count * rows_, [=, gain = &gains(col, 0)]<class P>(Index i, P) {
            using namespace simd;
            pstoreu(to + i, pmul(ploadu<P>(from + i), ploaddup<P>(gain + i / 2)));
          });
        },
        [&](Index col, Index count, Complex* lines) {
          up_.turn({lines, rows_}, {bins + col, width_}, count, used_);
        });
    rows.rightCols(2 * (width_ - gains.rows())).setZero();
    Fftw<T>::c2r(back_.get(), as_fftw(bins), rows.data());
    return rows;
  }

 private:
  using Complex = std::complex<T>;

  Eigen::Map<Image<T>> used_rows(Buffer<T>& memory) const {
    return {memory.reserve(2 * used_ * width_), used_, 2 * width_};
  }

  Index used_, rows_, cols_, width_;
  FftwPlan<T> along_, back_;
  ColumnFft<T> down_, up_;
};

}  // namespace percept::detail
