// Sampling a rung, and adding rungs up.
#pragma once

#include <percept/core/detail/lines.hpp>
#include <percept/models/scale_space/ladder.hpp>

namespace percept::detail {

/// From coefficients of an image `size` rows high, those of its values at the centres of `rows`
/// larger cells, aliasing included.
template <Real T>
Image<T> fold_spectrum(const Image<T>& coefficients, Index size, Index rows) {
  Image<T> folded = Image<T>::Zero(rows, coefficients.cols());
  for (Index k = 0; k < coefficients.rows(); ++k) {
    const Index phase = k % (2 * rows);
    if (phase == rows) continue;  // That cosine is zero at every centre.
    const Index target = std::min(phase, 2 * rows - phase);
    const double sign = (k / (2 * rows) % 2 == 0) == (phase < rows) ? 1 : -1;
    folded.row(target) +=
        T(sign * dct_scale(k, size) / dct_scale(target, rows)) * coefficients.row(k);
  }
  return folded;
}

/// The weighted sum of rungs, which it takes one at a time.
template <Real T>
class LadderSum {
 public:
  LadderSum(const LaplaceSpectrum<T>& spectrum, Index rows, Index cols,
            const ScaleSpaceOptions& options)
      : spectrum_(spectrum),
        options_(options),
        times_(scale_ladder(rows, cols, options)),
        pixels_(Image<T>::Zero(rows, cols)),
        coefficients_(Image<T>::Zero(rows, cols)) {}

  void add(const Image<T>& on, const Image<T>& off, bool finest) {
    const T weight = T(rung_weight(options_));
    const bool whole = on.size() == pixels_.size();
    if (whole && !finest) {
      pixels_ -= weight * (on - off);
      return;
    }
    const Image<T> signal = on - off;
    const Image<T> found = whole ? spectrum_.dct.analyze(signal) : Dct().analyze(signal);
    // Zero-padding the spectrum interpolates a sampled rung. The finest comes first.
    coefficients_.topLeftCorner(found.rows(), found.cols()) -=
        T(std::sqrt(double(pixels_.size()) / double(found.size()))) * (finest ? 1 : weight) * found;
    if (finest) spread();
  }

  Image<T> image(double mean) {
    coefficients_(0, 0) = 0;
    pixels_ += spectrum_.dct.synthesize(coefficients_);
    pixels_ += T(mean - mean_of(pixels_));
    if (!all_finite(pixels_)) throw NumericalError("the reconstruction is not finite");
    return std::move(pixels_);
  }

 private:
  /// The rung at tau also yields those under it and, in the paper's wiring, those above.
  void spread() {
    struct Derived {
      double weight, back;
      decltype(spectrum_.decay(0)) decay;
    };
    std::vector<Derived> rungs;
    const double q = options_.ratio;
    const double tau = options_.tau;
    for (Index i = 1; options_.order && i <= options_.fine_rungs; ++i) {
      const double t = tau * std::pow(q, -double(i));
      // The lowest rung also stands for all those below it.
      const bool last = i == options_.fine_rungs && options_.weights == LadderWeights::trapezoid;
      rungs.push_back({t * (last ? q / (q - 1) : 1), tau - t, spectrum_.decay(tau - t)});
    }
    for (const double t : times_) {
      if (t == tau || options_.wiring == Wiring::paper)
        rungs.push_back({t, 0, spectrum_.decay(t - tau)});
    }
    spectrum_.scale(coefficients_, [&](Index v) {
      const Eigen::ArrayXd lam = spectrum_.lam(v);
      Eigen::ArrayXd gain = Eigen::ArrayXd::Zero(lam.size());
      for (const auto& [weight, back, decay] : rungs) {
        gain += weight * rung_weight(options_) / tau * decay(v) *
                deblur_series(lam, back, back > 0 ? options_.order.value_or(0) : 0);
      }
      return gain;
    });
  }

  const LaplaceSpectrum<T>& spectrum_;
  ScaleSpaceOptions options_;
  std::vector<double> times_;
  Image<T> pixels_;
  Image<T> coefficients_;
};

}  // namespace percept::detail
