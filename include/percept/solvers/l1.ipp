// The definitions of l1.hpp.
#pragma once

#include <percept/solvers/detail/batch.hpp>
#include <percept/solvers/detail/fista.hpp>
#include <percept/solvers/detail/working_set.hpp>
#include <percept/solvers/l1.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

/// What L1 knows of one operator. Threads may share it if it is shareable().
template <Real T>
class L1Setup {
 public:
  L1Setup(const OperatorRef<T>& matrix, const L1Options& given)
      : op(matrix),
        options(given),
        method(choose(matrix, given)),
        weights_(given.weights.size() > 0 ? given.weights : Vector<double>::Ones(matrix.cols())),
        mean_weight_(weights_.mean()),
        norm_(given.norm) {
    require_length("weights", weights_, op.cols());
    if (method != L1Method::fista) {
      atoms.emplace(op);
    } else {
      op.entries().require_finite();
    }
  }

  bool shareable() const { return method == L1Method::working_sets && atoms->dense(); }

  /// For a b that was divided by `scale`. The gap is at most twice the slack.
  Lasso problem(double lambda, double strongest, double scale) const {
    const bool rough = std::same_as<T, float> && op.entries().data == nullptr;
    return {.weights = &weights_,
            .mean_weight = mean_weight_,
            .non_negative = options.non_negative,
            .strongest = strongest,
            .epsilon = rough ? 0x1p-23 : 0x1p-52,
            .lambda = std::min(options.absolute ? lambda / scale : lambda * strongest, 1e140),
            .slack = std::min(options.tolerance / 2, 0.05)};
  }

  double norm() const {
    if (!norm_) norm_ = 1.01 * operator_norm(op);
    return *norm_;
  }

  const OperatorRef<T>& op;
  const L1Options& options;
  const L1Method method;  ///< Still automatic if FISTA is to hand over.
  std::optional<Atoms> atoms;

 private:
  static L1Method choose(const OperatorRef<T>& op, const L1Options& options) {
    if (options.method != L1Method::automatic) return options.method;
    if (options.tolerance == 0) return L1Method::fista;
    const bool columns = op.entries().data != nullptr || op.cheap_columns();
    return columns ? L1Method::working_sets : L1Method::automatic;
  }

  Vector<double> weights_;
  double mean_weight_;
  mutable std::optional<double> norm_;
};

/// L1 for one b, at any lambda. Its states are in the units of `data`.
template <Real T>
class L1Run {
 public:
  L1Run(const L1Setup<T>& setup, const ScaledData<T>& data, const Progress& progress)
      : setup_(setup),
        options_(setup.options),
        data_(data),
        progress_(progress),
        method_(setup.method) {
    if (setup.shareable()) {
      strongest_ = sets_.emplace(*setup.atoms, data.b.template cast<double>()).strongest();
      return;
    }
    const Vector<T> pulls = setup.op.adjoint(data.b);
    require_finite("the operator's output", pulls);
    strongest_ = pulls.cwiseAbs().maxCoeff();
  }

  /// The answer that the options ask for, in the units of the user.
  Solution<T> answer(const Vector<T>& start) {
    Solution<T> state{data_.start(start, setup_.op.cols())};
    if (options_.residual_bound && *options_.residual_bound < 1 && strongest_ > 0) {
      search(*options_.residual_bound, state);
    } else if (options_.residual_bound) {
      state = nothing();
      if (state.residual > *options_.residual_bound) state.stop = StopReason::bound_unreachable;
    } else {
      solve(options_.lambda, state);
    }
    return data_.finish(std::move(state));
  }

  void solve(double lambda, Solution<T>& state) {
    if (strongest_ == 0) {
      state = nothing();
    } else {
      descend(setup_.problem(lambda, strongest_, data_.scale), false, state);
    }
  }

 private:
  static constexpr Index patience = 1000;  // Steps of FISTA before it hands over.

  Solution<T> nothing() const {
    return {
        .x = Vector<T>::Zero(setup_.op.cols()), .residual = data_.scale > 0 ? 1.0 : 0.0, .gap = 0};
  }

  void descend(const Lasso& lasso, bool warm, Solution<T>& state) {
    const Index end = state.iterations + std::min(options_.max_iterations, Index{1} << 60);
    const auto by_fista = [&](Index steps) {
      if (!fista_) fista_.emplace(setup_.op, data_.b, setup_.norm(), progress_);
      fista_->solve(lasso, options_.tolerance, steps, warm, state);
    };
    if (options_.non_negative) state.x = state.x.cwiseMax(0);
    if (method_ == L1Method::automatic && options_.max_iterations > patience &&
        setup_.op.rows() <= 2048) {
      by_fista(patience);
      if (state.stop == StopReason::converged) return;
      method_ = L1Method::working_sets;
    }
    if (method_ == L1Method::working_sets) {
      if (!sets_) sets_.emplace(*setup_.atoms, data_.b.template cast<double>());
      Vector<double> x = state.x.template cast<double>();
      Index budget = end - state.iterations;
      const WorkingSet::Outcome outcome = sets_->solve(lasso, x, budget, progress_);
      state = {.x = x.template cast<T>(),
               .stop = outcome.optimal ? StopReason::converged : StopReason::max_iterations,
               .iterations = end - budget,
               .residual = std::sqrt(outcome.misfit) / wide_norm(data_.b),
               .gap = outcome.gap};
      if (!outcome.outgrown) return;
      method_ = L1Method::fista;
      sets_.reset();
    }
    by_fista(end - state.iterations);
  }

  // The residual rises with lambda: step down until the bound is met, then bisect in log lambda.
  void search(double bound, Solution<T>& state) {
    Lasso lasso = setup_.problem(0, strongest_, 1);
    const auto at = [&](double level, Solution<T>& found) {
      lasso.lambda = level;
      descend(lasso, true, found);
    };
    const double silent = lasso.balance(setup_.op.adjoint(data_.b).template cast<double>());
    double lambda = silent > 0 ? silent : strongest_;
    double too_large = 1e4 * lambda;
    const double least = 1e-13 * lambda;
    for (at(lambda, state); state.residual > bound; at(lambda, state)) {
      if (lambda < least) {
        state.stop = StopReason::bound_unreachable;
        return;
      }
      too_large = std::exchange(lambda, lambda / 4);
    }
    for (Solution<T> trial = state; state.residual < 0.99 * bound && too_large > 1.001 * lambda;) {
      const double middle = std::sqrt(lambda * too_large);
      at(middle, trial);
      (trial.residual <= bound ? lambda : too_large) = middle;
      if (trial.residual <= bound) state = trial;
      state.iterations = trial.iterations;
    }
  }

  const L1Setup<T>& setup_;
  const L1Options& options_;
  const ScaledData<T>& data_;
  const Progress& progress_;
  double strongest_ = 0;  ///< max|A' b|
  L1Method method_;
  std::optional<Fista<T>> fista_;
  std::optional<WorkingSet> sets_;
};

/// Solves signals `first` on by the active-set method, and marks in `done` those that it could.
template <Real T>
void solve_on_gram(const L1Setup<T>& setup, const WholeGram& gram, const Signals<T>& signals,
                   const Matrix<T>* starts, Index first, Answers<T>& answers, char* done) {
  const L1Options& options = setup.options;
  const Matrix<double> correlations = gram.held.pulls(gram.all, signals.wide);
  const Index cols = correlations.rows();
  ActiveSet active(gram.matrix);
  Vector<double> x(cols);
  Vector<double> pulls(cols);
  std::vector<Index> support;
  for (Index k = 0; k < signals.wide.cols(); ++k) {
    const ScaledData<T>& data = signals.each[std::size_t(k)];
    pulls = correlations.col(k);
    const double strongest = pulls.cwiseAbs().maxCoeff();
    if (strongest == 0) continue;
    const Lasso lasso = setup.problem(options.lambda, strongest, data.scale);
    x.setZero();
    for (Index j = 0; starts != nullptr && j < cols; ++j) {
      const double guess = (*starts)(j, first + k) / double(data.scale);
      if (guess > 0 || (guess < 0 && !options.non_negative))
        pulls -= (x[j] = guess) * gram.matrix.col(j);
    }
    Index budget = options.max_iterations;
    active.forget();
    if (!active.solve(lasso, gram.all, x, pulls, budget)) continue;
    active.list(support);
    const double misfit = gram.held.residual(&signals.wide(0, k), support, x.data()).squaredNorm();
    answers.put(first + k, data.finish({.x = x.template cast<T>(),
                                        .iterations = options.max_iterations - budget,
                                        .residual = std::sqrt(misfit) / signals.wide.col(k).norm(),
                                        .gap = lasso.gap(x, pulls, misfit)}));
    done[k] = 1;
  }
}

}  // namespace detail

PERCEPT_INLINE L1::L1(L1Options options) : options_(std::move(options)) {
  detail::require_at_least("lambda", options_.lambda, 0);
  detail::require_finite("weights", options_.weights);
  if (options_.weights.size() > 0)
    detail::require_at_least("a weight", options_.weights.minCoeff(), 0);
  detail::require_at_least("residual_bound", options_.residual_bound.value_or(0), 0);
  detail::require_at_least("max_iterations", options_.max_iterations, 1);
  detail::require_at_least("tolerance", options_.tolerance, 0);
  detail::require_positive("norm", options_.norm.value_or(1));
}

template <Real T>
Solution<T> L1::run(const Vector<T>& start, const detail::OperatorRef<T>& op,
                    const detail::ScaledData<T>& data, const Progress& progress) const {
  const detail::L1Setup<T> setup(op, options_);
  return detail::L1Run<T>(setup, data, progress).answer(start);
}

template <Real T>
Solutions<T> L1::run_many(const Matrix<T>* starts, const detail::OperatorRef<T>& op,
                          const Matrix<T>& signals, const Progress& progress) const {
  const Index total = signals.cols();
  if (starts != nullptr) {
    detail::require_same_size("start", {starts->rows(), starts->cols()}, {op.cols(), total});
    detail::require_finite("start", *starts);
  }
  const detail::L1Setup<T> setup(op, options_);
  detail::Answers<T> answers(op.cols(), total);
  std::vector<char> done(std::size_t(total), 0);
  // Beyond some hundreds in a support, coordinate descent is the faster.
  const bool shared = setup.atoms && !options_.residual_bound &&
                      std::min(op.rows(), op.cols()) <= 512 &&
                      detail::WholeGram::pays(*setup.atoms, 20 * double(total));
  if (shared) {
    const detail::WholeGram gram(*setup.atoms);
    detail::for_signals(
        total, op.cols() > 1024 ? 6 : 24, true, progress, [&](Index first, Index count) {
          detail::solve_on_gram(setup, gram, detail::Signals<T>(signals, first, count), starts,
                                first, answers, done.data() + first);
        });
  }
  const Progress unwatched;
  detail::for_signals(total, shared ? 24 : 1, setup.shareable(), shared ? unwatched : progress,
                      [&](Index first, Index count) {
                        for (Index k = first; k < first + count; ++k) {
                          if (done[std::size_t(k)] != 0) continue;
                          const detail::ScaledData<T> data(signals.col(k), op.rows(), op.cols());
                          const Vector<T> start = starts != nullptr
                                                      ? starts->col(k).eval()
                                                      : Vector<T>::Zero(op.cols()).eval();
                          answers.put(k, detail::L1Run<T>(setup, data, unwatched).answer(start));
                        }
                      });
  return answers.take();
}

template <Real T>
Solutions<T> L1::run_path(const detail::OperatorRef<T>& op, const detail::ScaledData<T>& data,
                          const std::vector<double>& lambdas, const Progress& progress) const {
  if (options_.residual_bound) throw InvalidArgument("a path takes lambdas, not a residual_bound");
  std::vector<std::pair<double, Index>> order;
  for (const double lambda : lambdas) {
    detail::require_at_least("lambda", lambda, 0);
    order.emplace_back(-lambda, std::ssize(order));
  }
  std::sort(order.begin(), order.end());
  const detail::L1Setup<T> setup(op, options_);
  const Progress unwatched;
  detail::L1Run<T> run(setup, data, unwatched);
  detail::Answers<T> answers(op.cols(), std::ssize(order));
  Solution<T> state{Vector<T>::Zero(op.cols())};
  for (Index done = 0; const auto& [negated, place] : order) {
    report(progress, {"lambdas", done++, std::ssize(order)});
    state.iterations = 0;
    run.solve(-negated, state);
    answers.put(place, data.finish(state));
  }
  return answers.take();
}

}  // namespace percept::inline PERCEPT_ABI
