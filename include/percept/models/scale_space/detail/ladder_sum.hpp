// Sampling a rung, and adding rungs up.
#pragma once

#include <percept/fast/dense.hpp>
#include <percept/fast/runs.hpp>
#include <percept/models/scale_space/ladder.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Calls `add(k, target, gain)` for each coefficient of a line `size` long, of which there are
/// `count`, that shows in the values at the centres of `cells` larger cells.
void each_alias(Index count, Index size, Index cells,
                const std::invocable<Index, Index, double> auto& add) {
  for (Index k = 0; k < count; ++k) {
    const Index phase = k % (2 * cells);
    if (phase == cells) continue;  // That cosine is zero at every centre.
    const Index target = std::min(phase, 2 * cells - phase);
    const double sign = (k / (2 * cells) % 2 == 0) == (phase < cells) ? 1 : -1;
    add(k, target, sign * dct_scale(k, size) / dct_scale(target, cells));
  }
}

/// From coefficients of an image `size` rows high, those of its values at the centres of `rows`
/// larger cells, aliasing included.
template <Real T>
Image<T> fold_spectrum(const Image<T>& coefficients, Index size, Index rows) {
  Image<T> folded = Image<T>::Zero(rows, coefficients.cols());
  each_alias(coefficients.rows(), size, rows, [&](Index k, Index target, double gain) {
    folded.row(target) += T(gain) * coefficients.row(k);
  });
  return folded;
}

/// Its transpose, back to `count` rows.
template <Real T>
Image<T> unfold_spectrum(const Image<T>& folded, Index size, Index count) {
  Image<T> coefficients = Image<T>::Zero(count, folded.cols());
  each_alias(count, size, folded.rows(), [&](Index k, Index target, double gain) {
    coefficients.row(k) = T(gain) * folded.row(target);
  });
  return coefficients;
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
    if (finest) spread(coefficients_);
  }

  Image<T> image(double mean) {
    coefficients_(0, 0) = 0;
    pixels_ += spectrum_.dct.synthesize(coefficients_);
    pixels_ += T(mean - mean_of(pixels_));
    if (!all_finite(pixels_)) throw NumericalError("the reconstruction is not finite");
    return std::move(pixels_);
  }

  /// The transpose of the two, for a sum that nothing is added to: call weigh() with the weights on
  /// its image, which must have no mean, and then weights_on() for each rung's `on - off`.
  void weigh(const Image<T>& weights) {
    pixels_ = weights;
    coefficients_ = spectrum_.dct.analyze(weights);
  }

  Image<T> weights_on(Pixel size, bool finest) const {
    const T weight = T(rung_weight(options_));
    const bool whole = size.row * size.col == pixels_.size();
    if (whole && !finest) return -weight * pixels_;
    Image<T> all;
    if (finest) spread(all = coefficients_);
    const Image<T> corner = (finest ? all : coefficients_).topLeftCorner(size.row, size.col) *
                            T(std::sqrt(double(pixels_.size()) / double(size.row * size.col)) *
                              (finest ? -1 : -weight));
    return whole ? spectrum_.dct.synthesize(corner) : Dct().synthesize(corner);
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
  void spread(Image<T>& coefficients) const {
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
      coefficients.middleRows(first, count) *=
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
