// The definitions of module.hpp.
#pragma once

#include <percept/fast/transpose.hpp>
#include <percept/models/predictive/module.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

template <Real T>
Image<T> column_squares(const Image<T>& a) {
  Image<T> sums = Image<T>::Zero(1, a.cols());
  for (Index row = 0; row < a.rows(); ++row) sums += a.row(row).square();
  return sums;
}

template <Real T>
void set_column_lengths(Image<T>& weights, const Image<T>& lengths) {
  Image<T> scale = column_squares(weights);
  if (!all_finite(scale)) throw NumericalError("learning diverged; lower the rate");
  scale = lengths / scale.sqrt().max(T(1e-18));
  for (Index row = 0; row < weights.rows(); ++row) weights.row(row) *= scale;
}

/// A checkpoint's fingerprint covers the first weights, to the bit. So libpercept compiles this for
/// one instruction set only, whichever it runs on.
template <Real T>
[[gnu::noinline, gnu::flatten]] void set_first_lengths(Image<T>& weights, const Image<T>& lengths) {
  set_column_lengths(weights, lengths);
}

#ifdef PERCEPT_COMPILED
extern template decltype(set_first_lengths<float>) set_first_lengths<float>;
extern template decltype(set_first_lengths<double>) set_first_lengths<double>;
#endif

}  // namespace detail

template <Real T, PriorOf<T> P>
PeModule<T, P>::PeModule(Index inputs, ModuleOptions options, Random random, P prior)
    : options_(options), prior_(std::move(prior)) {
  detail::validate(options);
  detail::require_within("inputs", inputs, 1, 1 << 20);
  detail::require_positive("the prior's curvature", prior_.curvature());
  if constexpr (std::derived_from<P, CauchyPrior>)
    detail::require_within("the prior's scale", prior_.CauchyPrior::scale, 1e-6, 1e6);
  sparse_ = detail::favours_sparseness<T>(prior_);
  weights_.resize(inputs, options.units);
  for (Index i = 0; i < weights_.size(); ++i) weights_(i) = T(random.normal());
  gains_.setConstant(1, options.units, T(options.gain));
  detail::set_first_lengths(weights_, gains_);
}

template <Real T, PriorOf<T> P>
auto PeModule<T, P>::prepare(Index iterations, Settling settling) const -> Solver {
  const double stiffest = options_.alpha * prior_.curvature() / 2;
  Image<T> matrix = detail::gram(weights_);
  // The more the weights outweigh the prior, the more tightly units are coupled, and the nearer the
  // linear solution is. Sweeps then gain less each, and must go on for longer.
  const double coupling = matrix.matrix().diagonal().mean() / (stiffest * options_.variance);
  if (settling == Settling::sweeps && sparse_ && coupling <= 4 && iterations > 0) {
    // Each step would close about the same share of the gap in energy.
    const double tolerance =
        std::pow(0.58, double(iterations)) / std::pow(std::max(coupling, 1.0), 4);
    return {iterations, settling, std::move(matrix), tolerance};
  }
  matrix *= T(1 / options_.variance);
  matrix.matrix().diagonal().array() += T(stiffest);
  return {iterations, Settling::steps, detail::inverse(matrix)};
}

template <Real T, PriorOf<T> P>
Image<T> PeModule<T, P>::solve(const Solver& solver, const Image<T>& inputs) const {
  detail::require_within("the length of an input", inputs.cols(), weights_.rows(), weights_.rows());
  Image<T> drive = detail::multiply(detail::plain(inputs), weights_);
  detail::require_finite("the response to the inputs", drive);
  if (solver.settling == Settling::sweeps) {
    const auto pull = [this](const Image<T>& z, Image<T>& out) {
      out = detail::prior_gradients(prior_, z);
    };
    return detail::sweep_units<T>(
        {solver.matrix, pull, options_.alpha * options_.variance, prior_.curvature()}, drive,
        solver.iterations, solver.tolerance);
  }
  drive *= T(1 / options_.variance);
  Image<T> responses = detail::multiply(detail::plain(drive), solver.matrix);
  Image<T> total;
  for (Index i = 0; i < solver.iterations; ++i) {
    total = drive + detail::slack(prior_, options_.alpha, responses);
    detail::multiply(detail::plain(total), solver.matrix, responses);
  }
  return responses;
}

template <Real T, PriorOf<T> P>
Image<T> PeModule<T, P>::encode(const Image<T>& inputs, Index iterations, Settling settling) const {
  return encoder(iterations, settling)(inputs);
}

template <Real T, PriorOf<T> P>
Image<T> PeModule<T, P>::predict(const Image<T>& responses) const {
  detail::require_within("the length of a response", responses.cols(), options_.units,
                         options_.units);
  return detail::multiply(detail::plain(responses), detail::swap_axes(weights_));
}

template <Real T, PriorOf<T> P>
void PeModule<T, P>::learn(const Image<T>& inputs, const LearningOptions& options) {
  detail::validate(options);
  detail::require_at_least("the size of the batch", inputs.rows(), 1);
  const Image<T> r = encode(inputs, options.iterations, options.settling);
  const auto count = double(inputs.rows());
  const auto keep = T(1 - options.rate * options.decay);
  const auto rate = T(options.rate / (options_.variance * count));
  // The same sum in whichever order is cheaper.
  if (options_.units * (2 * inputs.cols() + inputs.rows()) < 2 * inputs.size()) {
    weights_ =
        keep * weights_ + rate * (detail::multiply(detail::transposed(inputs), r) -
                                  detail::multiply(detail::plain(weights_), detail::gram(r)));
  } else {
    Image<T> errors = predict(r);
    errors = inputs - errors;
    weights_ = keep * weights_ + rate * detail::multiply(detail::transposed(errors), r);
  }
  const Image<T> squares = detail::column_squares(r);
  for (Index i = 0; i < options_.units; ++i) {
    const double change = std::pow(squares(i) / (count * options.goal), options.gamma);
    gains_(i) = T(std::max(options_.min_gain, gains_(i) * change));
  }
  detail::set_column_lengths(weights_, gains_);
}

}  // namespace percept::inline PERCEPT_ABI
