// The gradient of a neural field: its Euler steps, transposed and taken backwards. With b the
// weights on the state, and J the derivative of the lateral drive at each step,
//
//     b <- (1 - dt (1 + lambda)) b + dt J' b / (2 M),   while the source gathers dt b.
#pragma once

#include <percept/models/neural_field/detail/checkpoints.hpp>
#include <percept/models/neural_field/run.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Whether I has replaced the pull_back() that an inherited prepare_pull_back() stands in for.
template <class I, class T, class K>
concept ReplacesPullBack =
    Inherits<I, decltype(&I::template prepare_pull_back<T, K>)> && !requires {
      Method<OwnerOf<decltype(&I::template prepare_pull_back<T, K>)>,
             Volume<T>(const K&, const Volume<T>&, const Volume<T>&)>::belongs(&I::pull_back);
    };

template <Real T, KernelOf<T> K, AdjointInteractionOf<T, K> I>
auto prepared_pull_back(const I& interaction, const K& kernel, Shape shape) {
  if constexpr (requires { interaction.template prepare_pull_back<T>(kernel, shape); } &&
                !ReplacesPullBack<I, T, K>) {
    return interaction.template prepare_pull_back<T>(kernel, shape);
  } else {
    return [&](const Volume<T>& field, const Volume<T>& weights, Volume<T>& out) {
      out = interaction.pull_back(kernel, field, weights);
    };
  }
}

/// One step backwards, once `lateral` holds J' b.
template <Real T>
void step_back(Volume<T>& b, const Volume<T>& lateral, Volume<T>& source,
               const NeuralFieldOptions& options) {
  const double dt = options.stepping.dt;
  parallel_chunks(b.values().size(), 1 << 14, [&](Index at, Index count) {
    T* const own = b.values().data() + at;
    add_scaled(own, T(dt), source.values().data() + at, count);
    affine(own, T(1 - dt * (1 + options.lambda)), T(0), own, count);
    add_scaled(lateral.values().data() + at, T(dt / (2 * options.m)), own, count);
  });
}

/// From weights on the lifted image and on the source, lambda f + mu, to weights on the image.
template <Real T, AdjointLiftOf<T> L>
Image<T> receive_adjoint(const L& lift, const Image<T>& image, Volume<T> b, const Volume<T>& source,
                         const NeuralFieldOptions& options) {
  add_volume(source, T(options.lambda), b);
  const auto through = [&](auto&& ready) -> Image<T> {
    Volume<T> mean(lift_adjoint_at(ready, gaussian_blur(image, options.mean), source));
    GaussianKernel(options.mean).smooth_adjoint(mean);
    return lift_adjoint_at(ready, image, b) + mean.plane(0);
  };
  const Shape shape{1, image.rows(), image.cols()};
  if constexpr (!InheritsPrepare<L, T> && HasLiftAdjoint<decltype(prepared<T>(lift, shape))&, T>) {
    return through(prepared<T>(lift, shape));
  } else {
    return through(lift);
  }
}

template <Real T, std::destructible Field>
Image<T> field_gradient(const Field& model, const Image<T>& image, Image<T> weights,
                        const Progress& progress) {
  const NeuralFieldOptions& options = model.options();
  FieldRun<Field, T> run(std::shared_ptr<const Field>(std::shared_ptr<void>(), &model), image);
  Checkpoints<T> states;
  for (const Index most = options.stepping.steps.value_or(options.stepping.max_steps);
       !run.stopped(); run.step()) {
    report(progress, {"stepping", run.steps(), most});
    states.record(run.field());
  }
  run.settle();  // It refuses a field that swings.

  if (options.rescale) rescale_adjoint<T>(model.lift().project(run.field()), weights);
  Volume<T> b = project_adjoint_at(model.lift(), run.field(), weights);
  Volume<T> lateral(b.shape());
  Volume<T> source(b.shape());
  source.values().setZero();
  auto pull_back = prepared_pull_back<T>(model.interaction(), model.kernel(), b.shape());
  Status status{"stepping back", 0, run.steps()};
  states.rewind(run, [&](const Volume<T>& a) {
    report(progress, status);
    pull_back(a, b, lateral);
    require_shape(lateral.shape(), b.shape());
    step_back(b, lateral, source, options);
    ++status.done;
  });
  report(progress, status);
  if (!all_finite(b.values()))
    throw NumericalError("the gradient is not finite: the field amplifies small changes too far");
  return receive_adjoint(model.lift(), image, std::move(b), source, options);
}

}  // namespace percept::inline PERCEPT_ABI::detail
