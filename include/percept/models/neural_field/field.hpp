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

#include <percept/models/neural_field/detail/drive.hpp>
#include <percept/solvers/time_stepping.hpp>
#include <percept/transforms/gaussian.hpp>

namespace percept {

/// Options of NeuralField.
struct NeuralFieldOptions {
  GaussianOptions mean{.sigma = 2};  ///< The smoothing that gives mu; its sigma is sigma_mu.
  double lambda = 0.7;               ///< Attachment to the image.
  double m = 1;                      ///< M: the larger, the weaker the lateral drive.
  SteppingOptions stepping{};        ///< Step length and stopping rule.
  bool rescale = false;              ///< Map the percept's extremes to 0.15 and 0.85.
};

/// What a NeuralField returns.
template <Real T>
struct NeuralFieldResult {
  Image<T> percept;        ///< The image as seen.
  Volume<T> field;         ///< The last state, before projection.
  Index iterations = 0;    ///< Steps taken.
  bool converged = false;  ///< Whether the last step met the stopping rule.
};

namespace detail {

/// Steps `field`, which starts as f, under the lifted local mean `mu`.
template <Real T>
SteppingResult evolve(Volume<T>& field, Volume<T> mu, const PreparedDrive<T>& drive,
                      const NeuralFieldOptions& options, const Progress& progress);

/// Maps the extremes of `image` to 0.15 and 0.85.
template <Real T>
void rescale_percept(Image<T>& image);

}  // namespace detail

/// A Model assembled from a Lift, a Kernel and an Interaction.
template <Lift L, Kernel K, Interaction I>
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

  /// Runs the field on `image`, whose grey levels lie in [0, 1].
  template <ImageLike E, Real T = ScalarOf<E>>
    requires LiftOf<L, T> && InteractionOf<I, T, K>
  NeuralFieldResult<T> operator()(const E& image, const Progress& progress = {}) const {
    return run<T>(detail::checked_image(image), progress);
  }

 private:
  template <Real T>
  NeuralFieldResult<T> run(const Image<T>& f, const Progress& progress) const {
    detail::require_grey_levels(f);
    Volume<T> mu;
    Volume<T> field;
    {  // The blurred image, and then the lift's tables, go as early as they can.
      auto&& lift = prepared<T>(lift_, {1, f.rows(), f.cols()});
      mu = lift.lift(gaussian_blur(f, options_.mean));
      field = lift.lift(f);
    }
    const SteppingResult ended = [&] {
      auto drive = prepare_drive<T>(field.shape());
      detail::PreparedDrive<T> erased{field.shape(), std::ref(drive)};
      if constexpr (std::same_as<decltype(drive), decltype(erased)>) erased.by_rows = drive.by_rows;
      return detail::evolve<T>(field, std::move(mu), erased, options_, progress);
    }();
    Image<T> seen = lift_.project(field);
    if (options_.rescale) detail::rescale_percept(seen);
    return {std::move(seen), std::move(field), ended.iterations, ended.converged};
  }

  template <Real T>
  auto prepare_drive(Shape shape) const {
    if constexpr (requires { interaction_.template prepare<T>(kernel_, shape); }) {
      return interaction_.template prepare<T>(kernel_, shape);
    } else {
      return [this](const Volume<T>& field, Volume<T>& out) {
        out = interaction_.drive(kernel_, field);
        detail::require_shape(out.shape(), field.shape());
      };
    }
  }

  L lift_;
  K kernel_;
  I interaction_;
  NeuralFieldOptions options_;
};

}  // namespace percept

#ifndef PERCEPT_COMPILED
#include <percept/models/neural_field/field.ipp>
#endif
