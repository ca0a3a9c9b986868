// Sampling a rung, and adding rungs up.
#pragma once

#include <percept/fast/dense.hpp>
#include <percept/fast/runs.hpp>
#include <percept/models/scale_space/ladder.hpp>

namespace percept::inline PERCEPT_ABI::detail {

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
        pixels_(fresh<Image<T>>(rows, cols)),
        coefficients_(fresh<Image<T>>(rows, cols)) {
    pixels_.setZero();
    coefficients_.setZero();
  }

  void add(const Image<T>& on, const Image<T>& off, bool finest) {
    const T weight = T(rung_weight(options_));
    const bool whole = on.size() == pixels_.size();
    if (whole && !finest) {
      pixels_ -= weight * (on - off);
      return;
    }
    auto signal = fresh<Image<T>>(on.rows(), on.cols());
    signal = on - off;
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
  /// A rung that follows from the one at tau, by a blur for `time` and a back-solution of `degree`.
  struct Derived {
    double weight, time;
    Index degree;
  };

  /// The rung at tau also yields those under it and, in the paper's wiring, those above.
  std::vector<Derived> derived() const {
    std::vector<Derived> rungs;
    const double tau = options_.tau;
    for (const FineRung& rung : fine_ladder(options_))
      rungs.push_back({rung.weight / tau, rung.back.time, rung.back.order / 2});
    for (const double t : times_) {
      if (t == tau || options_.wiring == Wiring::paper)
        rungs.push_back({ladder_weight(t, options_) / tau, t - tau, 0});
    }
    return rungs;
  }

  // With p(j, x) = exp(-x) (2 x)^j / j!, a rung's gain at x + y is the sum of p(i, x) p(j, y) over
  // i + j <= degree. So the gains of all rungs are one thin matrix product, of positive terms.
  void spread() {
    const std::vector<Derived> rungs = derived();
    Index rank = 0;
    for (const Derived& rung : rungs) rank += rung.degree + 1;
    Image<T> down(rank, pixels_.rows());
    Image<T> across(rank, pixels_.cols());
    // Smaller factors would only make denormal numbers, which are slow.
    const auto flushed = [](double x) {
      return x < (std::same_as<T, float> ? 1e-15 : 1e-60) ? T(0) : T(x);
    };
    for (Index first = 0; const auto& [weight, time, degree] : rungs) {
      for (Index u = 0; u < across.cols(); ++u) {
        const double x = time * spectrum_.across()[u];
        double term = std::exp(-x);
        for (Index j = 0; j <= degree; term *= 2 * x / double(++j))
          across(first + j, u) = flushed(term);
      }
      for (Index v = 0; v < down.cols(); ++v) {
        const double x = time * spectrum_.down()[v];
        double term = weight * std::exp(-x);
        double sum = 0;
        for (Index i = 0; i <= degree; term *= 2 * x / double(++i))
          down(first + degree - i, v) = flushed(sum += term);
      }
      first += degree + 1;
    }
    parallel_chunks(pixels_.rows(), 40, [&](Index first, Index count) {
      coefficients_.middleRows(first, count) *=
          multiply<T>({&down(0, first), count, rank, 1, down.cols()}, across);
    });
  }

  const LaplaceSpectrum<T>& spectrum_;
  ScaleSpaceOptions options_;
  std::vector<double> times_;
  Image<T> pixels_;
  Image<T> coefficients_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
