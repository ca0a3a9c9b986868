// The local search of fit().
#pragma once

#include <map>
#include <percept/analysis/detail/fit_loss.hpp>
#include <percept/core/random.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Searches the unit cube, and remembers every run.
class FitSearch {
 public:
  using Point = Eigen::ArrayXd;

  FitSearch(const std::vector<FitRange>& ranges, const EffectsFunction& effects, Index trials,
            const FitOptions& options)
      : ranges_(ranges), effects_(effects), trials_(trials), iterations_(options.iterations) {
    Point start(std::ssize(ranges));
    for (Index i = 0; const FitRange& range : ranges) start[i++] = range.start_place();
    starts_.reserve(std::size_t(options.samples) + 1);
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
    result.reserve(ranges_.size());
    for (Index i = 0; const FitRange& range : ranges_) result.push_back(range.at(point[i++]));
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
    Point best = best_start(loss);
    const Point origin = best;
    const auto cost = [&](const Point& point, const Eigen::ArrayXd& effects) {
      return loss(effects) + loss.pull() * (point - origin).square().sum();
    };
    Matrix<double> slopes = slopes_at(best);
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

  /// The minimum of `loss` if the effects were linear about `best`, which minimise() found for
  /// `whole`. However often it is called, it costs one run for each parameter.
  Point minimise_linear(const FitLoss& loss, const FitLoss& whole, const Point& best) {
    const Point origin = best_start(whole);
    const Matrix<double> slopes = slopes_at(best);
    const Eigen::ArrayXd& here = run(best);
    return descend(best, 1, [&](const Point& point) {
      return loss(here + (slopes * (point - best).matrix()).array()) +
             loss.pull() * (point - origin).square().sum();
    });
  }

 private:
  Point best_start(const FitLoss& loss) {
    return *std::min_element(starts_.begin(), starts_.end(), [&](const Point& a, const Point& b) {
      return loss(run(a)) < loss(run(b));
    });
  }

  Matrix<double> slopes_at(const Point& point) {
    Matrix<double> slopes(trials_, point.size());
    for (Index i = 0; i < point.size(); ++i) {
      Point probe = point;
      probe[i] += point[i] < 0.9 ? 0.05 : -0.05;
      slopes.col(i) = (run(probe) - run(point)) / (probe[i] - point[i]);
    }
    return slopes;
  }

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

}  // namespace percept::inline PERCEPT_ABI::detail
