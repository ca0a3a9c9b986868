// The definitions of centre_surround.hpp.
#pragma once

#include <percept/fast/dense.hpp>
#include <percept/transforms/centre_surround.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
LaplaceSpectrum<T>::LaplaceSpectrum(Index rows, Index cols)
    : dct(rows, cols), down_(eigenvalues(rows)), across_(eigenvalues(cols)) {}

template <Real T>
Eigen::ArrayXd LaplaceSpectrum<T>::lam(Index v) const {
  return down_[v] + across_;
}

template <Real T>
void LaplaceSpectrum<T>::scale(Image<T>& coefficients,
                               const std::function<Eigen::ArrayXd(Index)>& gain) {
  for (Index v = 0; v < coefficients.rows(); ++v)
    coefficients.row(v) *= flushed(gain(v)).template cast<T>().transpose();
}

template <Real T>
Image<T> LaplaceSpectrum<T>::blurred(const Image<T>& coefficients, double t, double constant,
                                     double slope) const {
  const auto survivors = [t](const Eigen::ArrayXd& axis) -> Line {
    return (-t * axis.head((t * axis < faint).count())).exp().template cast<T>();
  };
  const Line down = survivors(down_);
  const Line across = survivors(across_);
  const Line ramp = (slope * across_.head(across.size())).template cast<T>();
  auto corner = fresh<Image<T>>(down.size(), across.size());
  for (Index v = 0; v < down.size(); ++v) {
    corner.row(v) = coefficients.row(v).head(across.size()) *
                    (down[v] * across * (T(constant + slope * down_[v]) + ramp)).transpose();
  }
  return corner;
}

template <Real T>
Image<T> LaplaceSpectrum<T>::synthesize(const Image<T>& corner, Image<T> spare) {
  const Index rows = down_.size();
  const Index cols = across_.size();
  constexpr Index thin = 32;  // Up to here, two products beat the FFT.
  if (std::max(corner.rows(), corner.cols()) > thin || std::min(rows, cols) < 4 * thin)
    return dct.synthesize_corner(corner, std::move(spare));
  if (down_cosines_.cols() < corner.rows())
    down_cosines_ = Cosines(rows).functions<T>(corner.rows());
  if (across_cosines_.rows() < corner.cols())
    across_cosines_ = Cosines(cols).functions<T>(corner.cols()).transpose();
  multiply<T>({down_cosines_.data(), rows, corner.rows(), 1, rows},
              multiply(plain(corner), across_cosines_), spare);
  return spare;
}

template <Real T>
Eigen::ArrayXd LaplaceSpectrum<T>::eigenvalues(Index size) {
  return 4 * (Eigen::ArrayXd::LinSpaced(size, 0, double(size - 1)) * std::numbers::pi /
              double(2 * size))
                 .sin()
                 .square();
}

template <Real T>
Eigen::ArrayXd LaplaceSpectrum<T>::flushed(const Eigen::ArrayXd& gains) {
  constexpr double tiny = std::same_as<T, float> ? 1e-24 : 1e-100;
  return (gains.abs() < tiny).select(0, gains);
}

PERCEPT_INLINE LaplaceGain log_gain(double sigma) {
  require_within("sigma", sigma, 0, 1e15);
  return [=](const Eigen::ArrayXd& lam) -> Eigen::ArrayXd {
    return -lam * (-sigma * sigma / 2 * lam).exp();
  };
}

PERCEPT_INLINE LaplaceGain dog_gain(double centre, double surround) {
  require_within("centre", centre, 0, 1e15);
  require_within("surround", surround, 0, 1e15);
  return [=](const Eigen::ArrayXd& lam) -> Eigen::ArrayXd {
    return (-centre * centre / 2 * lam).exp() - (-surround * surround / 2 * lam).exp();
  };
}

template <Real T>
Image<T> filter_by_laplacian(const Image<T>& values, const LaplaceGain& gain) {
  const LaplaceSpectrum<T> spectrum(values.rows(), values.cols());
  auto result = spectrum.dct.analyze(values);
  spectrum.scale(result, [&](Index v) { return gain(spectrum.lam(v)); });
  result = spectrum.dct.synthesize(result);
  if (!all_finite(result)) throw NumericalError("the filter's gain overflows");
  return result;
}

template <Real T>
Image<T> five_point(const Image<T>& u) {
  Image<T> sum = Image<T>::Zero(u.rows(), u.cols());
  const auto down = u.bottomRows(u.rows() - 1) - u.topRows(u.rows() - 1);
  sum.topRows(u.rows() - 1) += down;
  sum.bottomRows(u.rows() - 1) -= down;
  const auto across = u.rightCols(u.cols() - 1) - u.leftCols(u.cols() - 1);
  sum.leftCols(u.cols() - 1) += across;
  sum.rightCols(u.cols() - 1) -= across;
  return sum;
}

}  // namespace percept::inline PERCEPT_ABI::detail
