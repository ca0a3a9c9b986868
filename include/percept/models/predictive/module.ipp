// The definitions of module.hpp.
#pragma once

#include <percept/models/predictive/module.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

template <Real T>
void set_column_lengths(Image<T>& weights, const Image<T>& lengths) {
  Image<T> scale = Image<T>::Zero(1, weights.cols());
  for (Index row = 0; row < weights.rows(); ++row) scale += weights.row(row).square();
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
  weights_.resize(inputs, options.units);
  for (Index i = 0; i < weights_.size(); ++i) weights_(i) = T(random.normal());
  gains_.setConstant(1, options.units, T(options.gain));
  detail::set_first_lengths(weights_, gains_);
}

template <Real T, PriorOf<T> P>
Image<T> PeModule<T, P>::encode(const Image<T>& inputs, Index iterations) const {
  return encoder(iterations)(inputs);
}

template <Real T, PriorOf<T> P>
Image<T> PeModule<T, P>::predict(const Image<T>& responses) const {
  detail::require_within("the length of a response", responses.cols(), options_.units,
                         options_.units);
  return detail::multiply(detail::plain(responses), Image<T>(weights_.transpose()));
}

template <Real T, PriorOf<T> P>
void PeModule<T, P>::learn(const Image<T>& inputs, const LearningOptions& options) {
  detail::validate(options);
  detail::require_at_least("the size of the batch", inputs.rows(), 1);
  const Image<T> r = encode(inputs, options.iterations);
  const Image<T> moments = detail::multiply(detail::transposed(r), r);
  const auto count = double(inputs.rows());
  weights_ = T(1 - options.rate * options.decay) * weights_ +
             T(options.rate / (options_.variance * count)) *
                 (detail::multiply(detail::transposed(inputs), r) -
                  detail::multiply(detail::plain(weights_), moments));
  for (Index i = 0; i < options_.units; ++i) {
    const double change = std::pow(moments(i, i) / (count * options.goal), options.gamma);
    gains_(i) = T(std::max(options_.min_gain, gains_(i) * change));
  }
  detail::set_column_lengths(weights_, gains_);
}

}  // namespace percept::inline PERCEPT_ABI
