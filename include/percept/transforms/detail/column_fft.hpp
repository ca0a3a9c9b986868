// Complex FFTs down the columns of a large array. A few columns at a time are turned into rows,
// which FFTW transforms about twice as fast.
#pragma once

#include <percept/core/detail/transpose.hpp>
#include <percept/transforms/detail/fftw.hpp>

namespace percept::detail {

template <Real T>
class ColumnFft {
 public:
  using Complex = std::complex<T>;
  static constexpr Index strip = 8;

  ColumnFft() = default;

  ColumnFft(Index rows, int sign) : rows_(rows) {
    Image<Complex> in(strip, rows);
    Image<Complex> out(strip, rows);
    const int length = int(rows);
    plan_ = make_plan<T>(Fftw<T>::plan_c2c, 1, &length, int(strip), as_fftw(in.data()), nullptr, 1,
                         length, as_fftw(out.data()), nullptr, 1, length, sign);
  }

  /// In place.
  void transform(Complex* bins, Index cols) const {
    Image<Complex> in(strip, rows_);
    Image<Complex> out(strip, rows_);
    std::fill_n(in.data(), in.size(), T(0));
    for (Index col = 0; col < cols; col += strip) {
      const Index count = std::min(strip, cols - col);
      turn({bins + col, cols}, {in.data(), rows_}, rows_, count);
      Fftw<T>::c2c(plan_.get(), as_fftw(in.data()), as_fftw(out.data()));
      turn({out.data(), rows_}, {bins + col, cols}, count, rows_);
    }
  }

 private:
  static void turn(Strided<Complex> from, Strided<Complex> to, Index rows, Index cols) {
    if constexpr (std::same_as<T, float>) {
      if (std::min(rows, cols) >= simd::lanes<double>) {  // Packets may alias anything.
        return transpose<double>({reinterpret_cast<double*>(from.data), from.stride},
                                 {reinterpret_cast<double*>(to.data), to.stride}, rows, cols);
      }
    }
    for (Index first = 0; first < cols; first += strip) {
      for (Index row = 0; row < rows; ++row) {
        for (Index col = first; col < std::min(first + strip, cols); ++col)
          to.data[col * to.stride + row] = from.data[row * from.stride + col];
      }
    }
  }

  Index rows_ = 0;
  FftwPlan<T> plan_;
};

}  // namespace percept::detail
