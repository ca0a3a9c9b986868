// The definitions of geometric.hpp.
#pragma once

#include <map>
#include <numbers>
#include <percept/analysis/geometric.hpp>
#include <set>

namespace percept::inline PERCEPT_ABI {

PERCEPT_INLINE double area_effect(const std::vector<double>& size_ratios) {
  detail::require_within("the number of size ratios", size_ratios.size(), 2, 2);
  return std::pow(size_ratios[0] / size_ratios[1], 2) - 1;
}

PERCEPT_INLINE double misalignment(const std::vector<Segment>& halves,
                                   const std::vector<Segment>& seen) {
  using namespace detail;
  require_within("the number of halves", halves.size(), 2, 2);
  require_within("the number of seen halves", seen.size(), 2, 2);
  require_positive("the length of the first half", std::abs(span_of(halves[0])));
  const Place level = std::polar(1.0, -std::arg(span_of(halves[0])));
  const Place middle = (end_of(halves[0]) + start_of(halves[1])) / 2.0;
  const auto height = [&](const Segment& line) {
    const Place from = (start_of(line) - middle) * level;
    const Place span = span_of(line) * level;
    return from.imag() - from.real() * span.imag() / span.real();
  };
  return height(seen[1]) - height(seen[0]);
}

PERCEPT_INLINE double line_effect(const GeometricCondition& condition,
                                  const std::vector<Segment>& lines,
                                  const std::vector<Segment>& seen, Index side) {
  using namespace detail;
  if (is_of_size(condition.illusion))
    throw InvalidArgument(concat(to_string(condition.illusion), " has no lines; see area_effect"));
  const int count = condition.illusion == GeometricIllusion::rod_and_frame ? 1 : 2;
  require_within("the number of lines", lines.size(), count, count);
  require_within("the number of seen lines", seen.size(), count, count);
  constexpr double degree = std::numbers::pi / 180;
  if (condition.illusion == GeometricIllusion::poggendorff)
    return -misalignment(lines, seen) / std::cos(condition.strength * degree) / (double(side) / 2);
  const auto change = [&](std::size_t i) { return span_of(seen[i]) / span_of(lines[i]); };
  if (condition.illusion == GeometricIllusion::rod_and_frame) return -std::arg(change(0)) / degree;
  if (condition.illusion == GeometricIllusion::zollner)
    return (std::arg(change(1)) - std::arg(change(0))) / 2 / degree;
  return std::abs(change(0) / change(1)) - 1;
}

PERCEPT_INLINE GeometricScore geometric_score(const std::vector<GeometricCondition>& conditions,
                                              const Vector<double>& effects,
                                              const std::vector<GeometricIllusion>& illusions) {
  detail::require_length("effects", effects, std::ssize(conditions));
  GeometricScore sums;
  for (Index i = 0; const GeometricCondition& condition : conditions) {
    const double effect = effects[i++];
    if (std::count(illusions.begin(), illusions.end(), condition.illusion) == 0) continue;
    ++sums.signs.total;
    sums.signs.right += effect * condition.expected > 0 ? 1 : 0;
    sums.rms += std::pow(effect - condition.expected, 2);
    sums.null_rms += std::pow(condition.expected, 2);
    sums.share += effect * condition.expected;
  }
  detail::require_at_least("the number of conditions of those illusions", sums.signs.total, 1);
  const auto count = double(sums.signs.total);
  return {sums.signs, std::sqrt(sums.rms / count), std::sqrt(sums.null_rms / count),
          sums.share / sums.null_rms};
}

namespace detail {

/// Levenberg-Marquardt in the unit cube, on the conditions that have weight.
class BoundedLeastSquares {
 public:
  using Point = std::vector<double>;

  BoundedLeastSquares(const std::vector<FitRange>& ranges, const EffectsFunction& effects,
                      Vector<double> expected)
      : ranges_(ranges), effects_(effects), expected_(std::move(expected)) {
    for (const FitRange& range : ranges) {
      require_positive("the width of the range of " + range.name, range.high - range.low);
      require_within("the start of " + range.name, range.start.value_or(range.low), range.low,
                     range.high);
      const auto axis = [&](double x) { return range.logarithmic() ? std::log(x) : x; };
      start_.push_back(range.start ? (axis(*range.start) - axis(range.low)) /
                                         (axis(range.high) - axis(range.low))
                                   : 0.5);
    }
  }

  Index runs() const { return std::ssize(cache_); }

  std::vector<double> values(Point point) const {
    for (std::size_t i = 0; i < point.size(); ++i) {
      const FitRange& range = ranges_[i];
      point[i] = range.logarithmic() ? range.low * std::pow(range.high / range.low, point[i])
                                     : range.low + point[i] * (range.high - range.low);
    }
    return point;
  }

  const Vector<double>& run(const Point& point) {
    if (!cache_.contains(point)) {
      const Vector<double> effects = effects_(values(point));
      require_length("the effects", effects, expected_.size());
      require_finite("the effects", effects);
      cache_[point] = effects;
    }
    return cache_[point];
  }

  /// The best point, and whether the search settled there.
  std::pair<Point, bool> minimise(const Vector<double>& weights, Index iterations) {
    const auto residual = [&](const Point& point) -> Vector<double> {
      return weights.cwiseProduct(run(point) - expected_);
    };
    Point best = start_;
    double damping = 1e-3;
    for (Index n = 0; n < iterations; ++n) {
      const Vector<double> here = residual(best);
      std::vector<Vector<double>> slopes;
      double steepest = 0;
      for (std::size_t i = 0; i < best.size(); ++i) {
        Point probe = best;
        probe[i] += best[i] < 0.5 ? 1e-3 : -1e-3;
        slopes.emplace_back((residual(probe) - here) / (probe[i] - best[i]));
        steepest = std::max(steepest, slopes.back().squaredNorm());
      }
      if (steepest == 0) return {best, true};
      Point next = step(best, here, slopes, damping * steepest);
      while (residual(next).norm() > here.norm()) {
        damping *= 10;
        if (damping > 1e3) return {best, true};
        next = step(best, here, slopes, damping * steepest);
      }
      damping /= 10;
      best = next;
      if (residual(next).norm() >= (1 - 1e-5) * here.norm()) return {best, true};
    }
    return {best, false};
  }

 private:
  /// Minimises the damped linear model by coordinate descent, which respects the bounds.
  static Point step(const Point& from, Vector<double> residual,
                    const std::vector<Vector<double>>& slopes, double damping) {
    Point to = from;
    for (int sweep = 0; sweep < 1000; ++sweep) {
      for (std::size_t i = 0; i < to.size(); ++i) {
        const double pull = slopes[i].dot(residual) + damping * (to[i] - from[i]);
        const double moved =
            std::clamp(to[i] - pull / (slopes[i].squaredNorm() + damping + 1e-300), 0.0, 1.0);
        residual += (moved - to[i]) * slopes[i];
        to[i] = moved;
      }
    }
    return to;
  }

  const std::vector<FitRange>& ranges_;
  const EffectsFunction& effects_;
  Vector<double> expected_;
  Point start_;
  std::map<Point, Vector<double>> cache_;
};

}  // namespace detail

PERCEPT_INLINE GeometricFit fit_geometric(const std::vector<FitRange>& ranges,
                                          const EffectsFunction& effects,
                                          const std::vector<GeometricCondition>& conditions,
                                          Index iterations, const Progress& progress) {
  detail::require_at_least("the number of parameters", ranges.size(), 1);
  detail::require_at_least("the number of conditions", conditions.size(), ranges.size() + 1);
  detail::require_at_least("iterations", iterations, 1);
  const Index count = std::ssize(conditions);
  const auto condition = [&](Index i) { return conditions[std::size_t(i)]; };
  Vector<double> expected(count);
  std::set<GeometricIllusion> illusions;
  for (Index i = 0; i < count; ++i) {
    expected[i] = condition(i).expected;
    illusions.insert(condition(i).illusion);
  }
  if (illusions.size() == 1) illusions.clear();

  detail::BoundedLeastSquares search(ranges, effects, expected);
  GeometricFit fit{{}, {}, Vector<double>(count), Vector<double>(illusions.empty() ? 0 : count)};
  Index done = 0;
  const auto without = [&](const std::function<bool(Index)>& left_out) {
    report(progress, {"fitting", done++, 1 + count + std::ssize(illusions)});
    Vector<double> weights(count);
    for (Index i = 0; i < count; ++i) weights[i] = left_out(i) ? 0 : 1;
    auto found = search.minimise(weights, iterations);
    fit.converged = fit.converged && found.second;
    return found.first;
  };
  const auto best = without([](Index) { return false; });
  fit.values = search.values(best);
  fit.effects = search.run(best);
  for (Index i = 0; i < count; ++i)
    fit.held_out[i] = search.run(without([i](Index j) { return i == j; }))[i];
  for (const GeometricIllusion illusion : illusions) {
    const auto belongs = [&](Index i) { return condition(i).illusion == illusion; };
    const Vector<double>& found = search.run(without(belongs));
    for (Index i = 0; i < count; ++i) {
      if (belongs(i)) fit.transferred[i] = found[i];
    }
  }
  fit.runs = search.runs();
  return fit;
}

PERCEPT_INLINE GeometricFit fit_across_illusions(const std::vector<FitRange>& ranges,
                                                 const EffectsFunction& effects,
                                                 const std::vector<GeometricCondition>& conditions,
                                                 Index iterations, const Progress& progress) {
  const Vector<double> none = Vector<double>::Zero(std::ssize(conditions));
  Vector<double> units = none;
  std::vector<GeometricCondition> scaled = conditions;
  for (Index i = 0; GeometricCondition & condition : scaled) {
    units[i] = geometric_score(conditions, none, {condition.illusion}).null_rms;
    detail::require_positive(detail::concat("the size of ", to_string(condition.illusion)),
                             units[i]);
    condition.expected /= units[i++];
  }
  const auto in_units = [&](const std::vector<double>& values) -> Vector<double> {
    const Vector<double> found = effects(values);
    detail::require_length("the effects", found, units.size());
    return found.cwiseQuotient(units);
  };
  GeometricFit fit = fit_geometric(ranges, in_units, scaled, iterations, progress);
  for (Vector<double>* const sizes : {&fit.effects, &fit.held_out, &fit.transferred}) {
    if (sizes->size() > 0) *sizes = sizes->cwiseProduct(units);
  }
  return fit;
}

}  // namespace percept::inline PERCEPT_ABI
