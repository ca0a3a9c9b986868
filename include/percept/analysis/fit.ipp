// The definitions of fit.hpp.
#pragma once

#include <percept/analysis/fit.hpp>

namespace percept::detail {

/// The loss on the trials that have weight. It does not depend on the units of the effects.
struct FitLoss {
  FitTarget target;
  Eigen::ArrayXd expected;
  Eigen::ArrayXd weights;

  double rms(const Eigen::ArrayXd& values) const {
    return std::sqrt((weights * values.square()).sum() / weights.sum()) + 1e-300;
  }

  double operator()(const Eigen::ArrayXd& effects) const {
    const Eigen::ArrayXd d = effects / rms(effects);
    if (target == FitTarget::magnitudes) return std::pow(rms(d - expected / rms(expected)), 2);
    // A logistic loss, for which an effect under a sixth of the typical one is only half right.
    const Eigen::ArrayXd margin = 6 * d * expected.sign();
    const Eigen::ArrayXd wrong = (-margin).max(0) + (-margin.abs()).exp().log1p();
    return (weights * (expected == 0).select(6 * d.square(), wrong)).sum() / weights.sum();
  }
};

/// Searches the unit cube, and remembers every run.
class FitSearch {
 public:
  using Point = Eigen::ArrayXd;

  FitSearch(const std::vector<FitRange>& ranges, const EffectsFunction& effects, Index trials,
            const FitOptions& options)
      : ranges_(ranges), effects_(effects), trials_(trials), iterations_(options.iterations) {
    Point start(std::ssize(ranges));
    for (Index i = 0; const FitRange& range : ranges) {
      require_positive("the width of the range of " + range.name, range.high - range.low);
      require_within("the start of " + range.name, range.start.value_or(range.low), range.low,
                     range.high);
      const auto axis = [&](double x) { return range.logarithmic() ? std::log(x) : x; };
      start[i++] = range.start ? (axis(*range.start) - axis(range.low)) /
                                     (axis(range.high) - axis(range.low))
                               : 0.5;
    }
    starts_.push_back(start);
    Random random(options.seed);
    for (Index n = 0; n < options.samples; ++n) {
      for (double& x : start) x = random.uniform();
      starts_.push_back(start);
    }
  }

  Index runs() const { return std::ssize(cache_); }

  std::vector<double> values(const Point& point) const {
    std::vector<double> result;
    for (Index i = 0; const FitRange& range : ranges_) {
      const double x = point[i++];
      result.push_back(range.logarithmic() ? range.low * std::pow(range.high / range.low, x)
                                           : range.low + x * (range.high - range.low));
    }
    return result;
  }

  const Eigen::ArrayXd& run(const Point& point) {
    const std::vector<double> key = values(point);
    if (!cache_.contains(key)) {
      const Vector<double> effects = effects_(key);
      require_length("the effects", effects, trials_);
      require_finite("the effects", effects);
      cache_[key] = effects;
    }
    return cache_[key];
  }

  /// Only `loss` steers the search, so trials without weight cannot leak into it.
  Point minimise(const FitLoss& loss, const std::function<void()>& tick) {
    Point best = *std::min_element(
        starts_.begin(), starts_.end(),
        [&](const Point& a, const Point& b) { return loss(run(a)) < loss(run(b)); });
    const Point origin = best;
    // Signs alone leave flat directions; a weak pull keeps the parameters from drifting along them.
    const double pull = loss.target == FitTarget::signs ? 0.05 : 0;
    const auto cost = [&](const Point& point, const Eigen::ArrayXd& effects) {
      return loss(effects) + pull * (point - origin).square().sum();
    };
    Matrix<double> slopes(trials_, best.size());
    for (Index i = 0; i < best.size(); ++i) {
      Point probe = best;
      probe[i] += best[i] < 0.9 ? 0.05 : -0.05;
      slopes.col(i) = (run(probe) - run(best)) / (probe[i] - best[i]);
    }
    double radius = 0.2;
    for (Index n = 0; n < iterations_; ++n) {
      tick();
      const Eigen::ArrayXd here = run(best);
      const Point next = descend(best, radius, [&](const Point& point) {
        return cost(point, here + (slopes * (point - best).matrix()).array());
      });
      const Vector<double> step = next - best;
      if (step.norm() < 1e-4) continue;
      slopes +=
          ((run(next) - here).matrix() - slopes * step) * step.transpose() / step.squaredNorm();
      if (cost(next, run(next)) < cost(best, here)) {
        best = next;
      } else {
        radius = step.cwiseAbs().maxCoeff() / 2;
      }
    }
    return best;
  }

 private:
  // Compass search: the linear model costs nothing to evaluate.
  static Point descend(const Point& centre, double radius,
                       const std::function<double(const Point&)>& cost) {
    Point best = centre;
    double lowest = cost(best);
    double step = radius / 2;
    for (int round = 0; round < 2000 && step > 1e-5; ++round) {
      const double before = lowest;
      for (Index move = 0; move < 2 * best.size(); ++move) {
        Point point = best;
        point[move / 2] += move % 2 == 0 ? step : -step;
        point = point.max((centre - radius).max(0)).min((centre + radius).min(1));
        if (const double value = cost(point); value < lowest)
          std::tie(best, lowest) = std::pair(point, value);
      }
      if (lowest == before) step /= 2;
    }
    return best;
  }

  const std::vector<FitRange>& ranges_;
  const EffectsFunction& effects_;
  Index trials_;
  Index iterations_;
  std::vector<Point> starts_;
  std::map<std::vector<double>, Eigen::ArrayXd> cache_;
};

}  // namespace percept::detail

namespace percept {

template <Real T>
FitResult fit(const std::vector<FitRange>& ranges, const EffectsFunction& effects,
              const std::vector<Trial<T>>& trials, double ppd, const FitOptions& options,
              const Progress& progress) {
  detail::require_at_least("the number of parameters", ranges.size(), 1);
  detail::require_at_least("iterations", options.iterations, 1);
  detail::require_at_least("samples", options.samples, 0);
  const Vector<double> expected = expected_effects(trials);
  detail::require_finite("the expected effects", expected);
  const std::vector<TrialKind> kinds = trial_kinds(trials, ppd);
  std::set<std::string> families;
  for (const Trial<T>& trial : trials) {
    if (trial.expected != 0) families.insert(trial.family);
  }
  detail::require_at_least("the number of families of illusions", families.size(), 2);
  for (const Trial<T>& trial : trials) families.insert(trial.family);

  const auto loss_without = [&](const std::string* family) {
    Eigen::ArrayXd weights(expected.size());
    Eigen::Array4d counts = Eigen::Array4d::Zero();
    for (std::size_t i = 0; i < trials.size(); ++i) {
      counts[int(kinds[i])] += weights[Index(i)] =
          family != nullptr && trials[i].family == *family ? 0 : 1;
    }
    for (std::size_t i = 0; options.target == FitTarget::signs && i < trials.size(); ++i) {
      const bool balanced = kinds[i] == TrialKind::contrast || kinds[i] == TrialKind::assimilation;
      if (balanced && weights[Index(i)] > 0)
        weights[Index(i)] = (counts[0] + counts[1]) / (2 * counts[int(kinds[i])]);
    }
    return detail::FitLoss{options.target, expected, weights};
  };

  detail::FitSearch search(ranges, effects, expected.size(), options);
  Index done = 0;
  const auto tick = [&] {
    report(progress, {"fitting", done++, (std::ssize(families) + 1) * options.iterations});
  };
  const auto best = search.minimise(loss_without(nullptr), tick);
  FitResult result{search.values(best), search.run(best), expected, {}, {}};
  for (const std::string& family : families) {
    const detail::FitLoss loss = loss_without(&family);
    const Eigen::ArrayXd& found = search.run(search.minimise(loss, tick));
    result.held_out =
        (loss.weights == 0).select(found / loss.rms(found) * loss.rms(expected), result.held_out);
  }
  result.fitted = score(result.effects, expected, kinds);
  result.cross_validated = score(result.held_out, expected, kinds);
  result.runs = search.runs();
  return result;
}

}  // namespace percept
