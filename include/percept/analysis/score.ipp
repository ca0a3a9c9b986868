// The definitions of score.hpp.
#pragma once

#include <percept/analysis/score.hpp>
#include <utility>

namespace percept::inline PERCEPT_ABI {
namespace detail {

template <Real T>
double pooled_difference(const Trial<T>& trial,
                         const std::function<double(const Stimulus<T>&, int)>& level) {
  Eigen::Array2d sums = Eigen::Array2d::Zero();
  Eigen::Array2d counts = Eigen::Array2d::Zero();
  for (std::size_t i = 0; i <= trial.repeats.size(); ++i) {
    const Stimulus<T>& showing = i == 0 ? trial : trial.repeats[i - 1];
    require_same_size("mask", showing.mask, showing.image);
    for (const int label : {1, 2}) {
      if (!(showing.mask == label).any()) continue;
      sums[label - 1] += level(showing, label);
      counts[label - 1] += 1;
    }
  }
  if (counts.minCoeff() == 0)
    throw InvalidArgument(concat(trial.name, " has no target ", counts[0] == 0 ? 1 : 2));
  return sums[0] / counts[0] - sums[1] / counts[1];
}

template <Real T>
double trial_effect(const Trial<T>& trial,
                    const std::function<Image<double>(const Image<T>&)>& see) {
  const Stimulus<T>* last = nullptr;
  Image<double> seen;
  const double difference = pooled_difference<T>(trial, [&](const Stimulus<T>& showing, int label) {
    if (std::exchange(last, &showing) != &showing) seen = see(showing.image);
    return target_mean(seen, showing.mask, label);
  });
  return std::abs(difference) > 1e-5 * (seen.maxCoeff() - seen.minCoeff()) ? difference : 0;
}

template <Real T>
double weighted_surround(const Stimulus<T>& stimulus, const Image<double>& weights, int label) {
  if (!(weights.sum() > 1e-6))
    throw InvalidArgument(concat("the mask has no target ", label, " with a surround"));
  return (weights * stimulus.image.template cast<double>()).sum() / weights.sum();
}

template <Real T>
double surround_mean(const Stimulus<T>& stimulus, int label, double ppd) {
  require_positive("ppd", ppd);
  const Image<double> inside = (stimulus.mask == label).template cast<double>();
  const GaussianOptions nearby{.sigma = std::max(ppd / 4, 0.5), .border = Border::zero};
  return weighted_surround(stimulus, gaussian_blur(inside, nearby) * (1 - inside), label);
}

inline double unless_rounding(double difference) {
  return std::abs(difference) < 1e-4 ? 0 : difference;
}

}  // namespace detail

template <Real T>
double surround_difference(const Stimulus<T>& stimulus, double ppd) {
  detail::require_same_size("mask", stimulus.mask, stimulus.image);
  const double first = detail::surround_mean(stimulus, 1, ppd);
  return detail::unless_rounding(first - detail::surround_mean(stimulus, 2, ppd));
}

template <Real T>
double surround_difference(const Trial<T>& trial, double ppd) {
  return detail::unless_rounding(
      detail::pooled_difference<T>(trial, [&](const Stimulus<T>& showing, int label) {
        return detail::surround_mean(showing, label, trial.ppd_or(ppd));
      }));
}

template <Real T>
double border_difference(const Trial<T>& trial) {
  const auto border = [](const Stimulus<T>& showing, int label) {
    const Image<double> inside = (showing.mask == label).template cast<double>();
    const Index rows = inside.rows();
    const Index cols = inside.cols();
    Image<double> sides = Image<double>::Zero(rows + 2, cols + 2);
    for (const Pixel corner : {Pixel{0, 1}, Pixel{2, 1}, Pixel{1, 0}, Pixel{1, 2}})
      sides.block(corner.row, corner.col, rows, cols) += inside;
    return detail::weighted_surround(showing, sides.block(1, 1, rows, cols).min(1) * (1 - inside),
                                     label);
  };
  return detail::unless_rounding(detail::pooled_difference<T>(trial, border));
}

PERCEPT_INLINE Eigen::ArrayX<bool> agreement(const Vector<double>& effects,
                                             const Vector<double>& expected) {
  detail::require_length("effects", effects, expected.size());
  const auto illusion = expected.array() != 0 && effects.array().unaryExpr(&detail::is_finite);
  const double typical = illusion.select(effects.array().abs(), 0).sum() /
                         double(std::max<Index>(illusion.count(), 1));
  return (expected.array() == 0)
      .select(effects.array().abs() <= typical / 10, effects.array() * expected.array() > 0);
}

PERCEPT_INLINE Score score(const Vector<double>& effects, const Vector<double>& expected,
                           const std::vector<TrialKind>& kinds) {
  const Eigen::ArrayX<bool> right = agreement(effects, expected);
  detail::require_within("the number of kinds", kinds.size(), right.size(), right.size());
  Score result;
  for (Index i = 0; const TrialKind kind : kinds) {
    const auto count = [hit = right[i++]](Tally& tally) {
      tally = {tally.right + (hit ? 1 : 0), tally.total + 1};
    };
    count(kind == TrialKind::control ? result.controls : result.illusions);
    if (kind == TrialKind::contrast) count(result.contrast);
    if (kind == TrialKind::assimilation) count(result.assimilation);
  }
  const Vector<double> finite = effects.array().unaryExpr(&detail::is_finite).select(effects, 0);
  result.cosine = finite.normalized().dot(expected.normalized());
  return result;
}

}  // namespace percept::inline PERCEPT_ABI
