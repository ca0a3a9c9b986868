// FFTW at its best: the rate that our own transforms are set against.
#pragma once

#include <fftw3.h>

#include <cmath>
#include <complex>
#include <percept/core/image.hpp>

namespace bench {

/// An inverse real transform of 1536 x 1536, with a measured plan.
class FftwPeak {
 public:
  static constexpr int size = 1536;

  static double flops() { return 2.5 * size * size * std::log2(size * size); }

  FftwPeak() = default;
  FftwPeak(const FftwPeak&) = delete;
  FftwPeak& operator=(const FftwPeak&) = delete;
  ~FftwPeak() { fftwf_destroy_plan(plan_); }

  const percept::Image<float>& operator()() {
    if (plan_ == nullptr) {
      plan_ = fftwf_plan_dft_c2r_2d(size, size, reinterpret_cast<fftwf_complex*>(bins_.data()),
                                    canvas_.data(), FFTW_MEASURE);
      bins_.setZero();
    }
    fftwf_execute(plan_);
    return canvas_;
  }

 private:
  percept::Image<std::complex<float>> bins_{size, size / 2 + 1};
  percept::Image<float> canvas_{size, size};
  fftwf_plan plan_ = nullptr;
};

}  // namespace bench
