// The definitions of choices.hpp.
#pragma once

#include <map>
#include <numbers>
#include <percept/analysis/choices.hpp>
#include <percept/core/random.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// The inverse of a symmetric matrix that is positive, by Gauss and Jordan. A variable that the
/// others account for is taken as fixed, and its row and column are 0.
inline Matrix<double> swept(Matrix<double> a) {
  const Vector<double> scale = a.diagonal();
  for (Index k = 0; k < a.rows(); ++k) {
    const double pivot = a(k, k) > 1e-10 * scale[k] ? 1 / a(k, k) : 0;
    const Vector<double> column = a.col(k);
    for (Index j = 0; j < a.rows(); ++j) a.col(j) -= column * (column[j] * pivot);
    a.row(k) = a.col(k) = column * pivot;
    a(k, k) = -pivot;
  }
  return -a;
}

/// A point holds each parameter's place in its range, then the log of the noise, then the lapse.
class ChoiceSearch {
 public:
  using Point = Vector<double>;

  ChoiceSearch(const std::vector<FitRange>& ranges, const EffectsFunction& effects, Index stimuli,
               const ChoiceOptions& options)
      : ranges_(ranges),
        effects_(effects),
        stimuli_(stimuli),
        count_(std::ssize(ranges)),
        iterations_(options.iterations) {
    Point start = Point::Zero(count_ + 2);
    for (Index i = 0; const FitRange& range : ranges) start[i++] = range.start_place();
    starts_.push_back(start);
    Random random(options.seed);
    for (Index n = 0; n < options.samples; ++n) {
      for (Index i = 0; i < count_; ++i) start[i] = random.uniform();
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

  Psychometric observer(const Point& point) const {
    return {std::exp(point[count_]), point[count_ + 1]};
  }

  const Vector<double>& effects(const Point& point) {
    const std::vector<double> key = values(point);
    if (!cache_.contains(key)) {
      const Vector<double> found = effects_(key);
      require_length("the effects", found, stimuli_);
      require_finite("the effects", found);
      cache_[key] = found;
    }
    return cache_[key];
  }

  Vector<double> chances(const Point& point) { return effects(point).unaryExpr(observer(point)); }

  /// The most likely point for `choices`.
  Point climb(const std::vector<Choices>& choices, const std::function<void()>& tick) {
    const auto height = [&](const Point& point) { return log_likelihood(chances(point), choices); };
    Point best = with_observer(starts_[0], choices);
    for (const Point& start : starts_) {
      if (const Point other = with_observer(start, choices); height(other) > height(best))
        best = other;
    }
    for (Index n = 0; n < iterations_ && count_ > 0; ++n) {
      tick();
      const double before = height(best);
      const auto [score, information] = local(best, choices, true);
      for (int power = -3; power <= 3 && height(best) == before; ++power) {
        const double damping = std::pow(10, power);
        const Point next = with_observer(stepped(best, score, information, damping), choices);
        if (height(next) > before) best = next;
      }
      if (height(best) < before + 1e-3) break;
    }
    return best;
  }

  /// Of the parameters, in their own units. A lapse rate on its bound is taken as known.
  std::vector<double> errors(const Point& point, const std::vector<Choices>& choices) {
    Matrix<double> information = local(point, choices, true).second;
    if (point[count_ + 1] == 0 || point[count_ + 1] == most_lapse)
      information(count_ + 1, count_ + 1) *= 1e12;
    // A slight ridge, so that parameters that only trade off show as open, and not as fixed.
    information.diagonal() *= 1 + 1e-9;
    const Matrix<double> covariance = swept(information);
    std::vector<double> result;
    for (Index i = 0; const FitRange& range : ranges_) {
      const double error = std::sqrt(covariance(i, i));
      const double rate = (range.at(point[i] + 1e-4) - range.at(point[i] - 1e-4)) / 2e-4;
      result.push_back(error > 0 && error < 10 ? error * rate : infinity());
      ++i;
    }
    return result;
  }

 private:
  static constexpr double most_lapse = 0.2;

  /// The gradient of the log likelihood, and the Fisher information. Unless it is `whole`, they
  /// leave out the model's parameters, and so cost no run.
  std::pair<Vector<double>, Matrix<double>> local(const Point& point,
                                                  const std::vector<Choices>& choices, bool whole) {
    const Psychometric seen = observer(point);
    Matrix<double> slopes = Matrix<double>::Zero(count_ + 2, stimuli_);
    for (Index i = 0; whole && i < count_; ++i) {
      Point probe = point;
      probe[i] += point[i] < 0.5 ? 0.01 : -0.01;  // Long enough for a model in float.
      slopes.row(i) = (effects(probe) - effects(point)) / (probe[i] - point[i]) / seen.noise;
    }
    const Vector<double>& own = effects(point);
    Vector<double> score = Vector<double>::Zero(count_ + 2);
    Matrix<double> information = Matrix<double>::Zero(count_ + 2, count_ + 2);
    for (Index s = 0; const Choices& made : choices) {
      const double z = own[s] / seen.noise;
      const double chance = std::clamp(seen(own[s]), 1e-9, 1 - 1e-9);
      Vector<double> slope = slopes.col(s++);
      slope[count_] = -z;
      slope *= (1 - seen.lapse) * std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi);
      slope[count_ + 1] = 0.5 - Psychometric()(z);
      const auto trials = double(made.first + made.second);
      score += slope * ((double(made.first) - trials * chance) / (chance * (1 - chance)));
      for (Index j = 0; j < slope.size(); ++j)
        information.col(j) += slope * (slope[j] * trials / (chance * (1 - chance)));
    }
    return {score, information};
  }

  Point stepped(const Point& point, const Vector<double>& score, Matrix<double> information,
                double damping) const {
    Point low = Point::Zero(count_ + 2);
    Point high = Point::Ones(count_ + 2);
    low[count_] = point[count_] - 2;
    high[count_] = point[count_] + 2;
    high[count_ + 1] = most_lapse;
    for (Index i = 0; i < point.size(); ++i) {
      information(i, i) *= 1 + damping;
      if (point[i] == (score[i] > 0 ? high[i] : low[i]))
        information(i, i) *= 1e12;  // A bound holds it.
    }
    return (point + swept(information).lazyProduct(score)).cwiseMax(low).cwiseMin(high);
  }

  /// `point` with the noise and the lapse that suit its effects best.
  Point with_observer(Point point, const std::vector<Choices>& choices) {
    double size = 0;
    for (Index s = 0; const Choices& made : choices) {
      if (made.first + made.second > 0) size = std::max(size, std::abs(effects(point)[s]));
      ++s;
    }
    const auto height = [&](const Point& at) { return log_likelihood(chances(at), choices); };
    Point trial = point;
    for (int octave = -8; size > 0 && octave <= 8; ++octave) {
      trial.tail(2) << std::log(size) + octave * std::numbers::ln2, 0.02;
      if (octave == -8 || height(trial) > height(point)) point = trial;
    }
    double damping = 1e-3;
    for (int round = 0; round < 60 && damping < 1e4; ++round) {
      const auto [score, information] = local(point, choices, false);
      trial = stepped(point, score, information, damping);
      trial.head(count_) = point.head(count_);
      const double gain = height(trial) - height(point);
      if (gain > 0) point = trial;
      if (gain >= 0 && gain < 1e-9) break;
      damping *= gain > 0 ? 0.3 : 10;
    }
    return point;
  }

  const std::vector<FitRange>& ranges_;
  const EffectsFunction& effects_;
  Index stimuli_, count_, iterations_;
  std::vector<Point> starts_;
  std::map<std::vector<double>, Vector<double>> cache_;
};

/// The fold of each stimulus. The families are shuffled, and dealt out in turn.
inline std::vector<Index> deal_folds(const std::vector<Choices>& choices, Index folds,
                                     std::uint64_t seed) {
  std::map<std::string, Index> numbers;
  std::vector<Index> families;
  for (const Choices& made : choices) {
    const std::string name = made.family.empty() ? concat("\n", families.size()) : made.family;
    families.push_back(numbers.try_emplace(name, std::ssize(numbers)).first->second);
  }
  std::vector<Index> places(numbers.size());
  Random random(seed, 1);
  for (std::size_t i = 0; i < places.size(); ++i) {
    places[i] = Index(i) % folds;
    std::swap(places[i], places[std::size_t(random.below(Index(i) + 1))]);
  }
  for (Index& family : families) family = places[std::size_t(family)];
  return families;
}

}  // namespace percept::inline PERCEPT_ABI::detail

namespace percept::inline PERCEPT_ABI {

PERCEPT_INLINE double log_likelihood(const Vector<double>& chances,
                                     const std::vector<Choices>& choices) {
  detail::require_length("chances", chances, std::ssize(choices));
  double sum = 0;
  for (Index s = 0; const Choices& made : choices) {
    detail::require_within("a chance", chances[s], 0, 1);
    const double chance = std::clamp(chances[s++], 1e-12, 1 - 1e-12);
    sum += double(made.first) * std::log(chance) + double(made.second) * std::log1p(-chance);
  }
  return sum;
}

PERCEPT_INLINE ChoiceFit fit_choices(const std::vector<FitRange>& ranges,
                                     const EffectsFunction& effects,
                                     const std::vector<Choices>& choices,
                                     const ChoiceOptions& options, const Progress& progress) {
  detail::require_at_least("iterations", options.iterations, 1);
  detail::require_at_least("samples", options.samples, 0);
  if (options.folds != 0) detail::require_at_least("folds", options.folds, 2);
  Index trials = 0;
  for (const Choices& made : choices) {
    detail::require_at_least("a count of choices", std::min(made.first, made.second), 0);
    trials += made.first + made.second;
  }
  detail::require_at_least("the number of choices", trials, 1);
  const std::vector<Index> folds =
      detail::deal_folds(choices, std::max<Index>(options.folds, 1), options.seed);
  const Index dealt = *std::max_element(folds.begin(), folds.end()) + 1;

  detail::ChoiceSearch search(ranges, effects, std::ssize(choices), options);
  Status status{"fitting", 0, (dealt > 1 ? dealt + 1 : 1) * options.iterations};
  const auto tick = [&] {
    report(progress, status);
    ++status.done;
  };
  const auto best = search.climb(choices, tick);
  if (search.effects(best).isZero(0))
    throw InvalidArgument("the model sees no difference between the targets of any stimulus");
  ChoiceFit fit{search.values(best),  search.errors(best, choices), search.observer(best),
                search.effects(best), search.chances(best),         {}};
  if (dealt > 1) fit.held_out = fit.fitted;
  for (Index fold = 0; dealt > 1 && fold < dealt; ++fold) {
    std::vector<Choices> others = choices;
    for (std::size_t s = 0; s < others.size(); ++s)
      others[s] = folds[s] == fold ? Choices() : others[s];
    const Vector<double> chances = search.chances(search.climb(others, tick));
    for (std::size_t s = 0; s < others.size(); ++s) {
      if (folds[s] == fold) fit.held_out[Index(s)] = chances[Index(s)];
    }
  }
  fit.runs = search.runs();
  return fit;
}

}  // namespace percept::inline PERCEPT_ABI
