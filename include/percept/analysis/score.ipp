// The definitions of score.hpp.
#pragma once

#include <percept/analysis/score.hpp>

namespace percept {

template <Real T>
double surround_difference(const Stimulus<T>& stimulus, double ppd) {
  detail::require_positive("ppd", ppd);
  detail::require_same_size("mask", stimulus.mask, stimulus.image);
  const auto surround = [&](int label) {
    const Image<double> inside = (stimulus.mask == label).template cast<double>();
    const Image<double> weights =
        gaussian_blur(inside, {.sigma = std::max(ppd / 4, 0.5), .border = Border::zero}) *
        (1 - inside);
    if (!(weights.sum() > 1e-6))
      throw InvalidArgument(detail::concat("the mask has no target ", label, " with a surround"));
    return (weights * stimulus.image.template cast<double>()).sum() / weights.sum();
  };
  const double difference = surround(1) - surround(2);
  return std::abs(difference) < 1e-4 ? 0 : difference;
}

PERCEPT_INLINE Eigen::ArrayX<bool> agreement(const Vector<double>& effects,
                                             const Vector<double>& expected) {
  detail::require_length("effects", effects, expected.size());
  const auto illusion = expected.array() != 0 && effects.array().isFinite();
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
  const Vector<double> finite = effects.array().isFinite().select(effects, 0);
  result.cosine = finite.normalized().dot(expected.normalized());
  return result;
}

}  // namespace percept
