/// \file
/// A neural field: activity a starts at the lifted image f and follows
///
///     da/dt = -(1 + lambda) a + lambda f + mu + R(a) / (2 M)
///
/// where mu is the lifted local mean of the image and R is the lateral drive. The percept is the
/// projection of the last state.
///
/// Bertalmio, Calatroni, Franceschi, Franceschiello, Gomez-Villa & Prandi (2020), "Visual illusions
/// via neural dynamics: Wilson-Cowan-type models and the efficient representation principle".
#pragma once

#include <percept/models/neural_field/detail/gradient.hpp>

namespace percept::inline PERCEPT_ABI {

/// A Model assembled from a Lift, a Kernel and an Interaction.
template <Lift L, Kernel K, Interaction<K> I>
class NeuralField {
 public:
  /// \throws InvalidArgument naming the option that is out of range.
  NeuralField(L lift, K kernel, I interaction, NeuralFieldOptions options = {})
      : lift_(std::move(lift)),
        kernel_(std::move(kernel)),
        interaction_(std::move(interaction)),
        options_(options) {
    detail::require_within("sigma_mu", options.mean.sigma, 0, detail::max_sigma);
    detail::require_at_least("lambda", options.lambda, 0);
    detail::require_positive("m", options.m);
    detail::validate(options.stepping);
    if (options.stepping.dt * (1 + options.lambda) >= 2) {
      throw InvalidArgument(detail::concat("lambda is ", options.lambda, " and dt is ",
                                           options.stepping.dt,
                                           "; dt (1 + lambda) must be below 2, or steps diverge"));
    }
  }

  const L& lift() const { return lift_; }                         ///< Its Lift.
  const K& kernel() const { return kernel_; }                     ///< Its Kernel.
  const I& interaction() const { return interaction_; }           ///< Its Interaction.
  const NeuralFieldOptions& options() const { return options_; }  ///< Its options.

  /// A run on `image` that has taken no step yet. It holds a copy of this model.
  template <ImageLike E, Real T = ScalarOf<E>>
    requires LiftOf<L, T> && InteractionOf<I, T, K>
  FieldRun<NeuralField, T> start(const E& image) const& {
    return {std::make_shared<const NeuralField>(*this), detail::checked_image(image)};
  }

  /// The same, taking the model over: for parts that cannot be copied.
  template <ImageLike E, Real T = ScalarOf<E>>
    requires LiftOf<L, T> && InteractionOf<I, T, K>
  FieldRun<NeuralField, T> start(const E& image) && {
    return {std::make_shared<const NeuralField>(std::move(*this)), detail::checked_image(image)};
  }

  /// Runs the field on `image`, whose grey levels lie in [0, 1], until it stops.
  /// \throws NumericalError if the steps are so long that it swings from one to the next.
  template <ImageLike E, Real T = ScalarOf<E>>
    requires LiftOf<L, T> && InteractionOf<I, T, K>
  NeuralFieldResult<T> operator()(const E& image, const Progress& progress = {}) const {
    const std::shared_ptr<const NeuralField> borrowed(std::shared_ptr<void>(), this);
    FieldRun<NeuralField, T> run(borrowed, detail::checked_image(image));
    run.settle(progress);
    return std::move(run).result();
  }

  /// The gradient of sum(weights * percept) with respect to `image`, at the number of steps that
  /// the field takes on it. Each part needs its adjoint; see core/adjoints.hpp.
  template <ImageLike E, ImageLike W, Real T = ScalarOf<E>>
    requires LiftOf<L, T> && InteractionOf<I, T, K>
  Image<T> gradient(const E& image, const W& weights, const Progress& progress = {}) const {
    static_assert(AdjointLiftOf<L, T>,
                  "a gradient needs the lift's adjoints, in the class that has its lift() and "
                  "project(): lift_adjoint(weights) and project_adjoint(weights)");
    static_assert(AdjointInteractionOf<I, T, K>,
                  "a gradient needs the interaction's pull-back, in the class that has its "
                  "drive(): Volume<T> pull_back(kernel, field, weights) const");
    const Image<T> input = detail::checked_image(image);
    if constexpr (AdjointLiftOf<L, T> && AdjointInteractionOf<I, T, K>)
      return detail::field_gradient(*this, input, detail::checked_weights(weights, input),
                                    progress);
    else
      return {};
  }

 private:
  L lift_;
  K kernel_;
  I interaction_;
  NeuralFieldOptions options_;
};

}  // namespace percept::inline PERCEPT_ABI
