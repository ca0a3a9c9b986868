/// \file
/// A neural field in time: the state of field.hpp's equation, which the caller steps.
#pragma once

#include <memory>
#include <percept/fast/field/euler.hpp>
#include <percept/models/neural_field/detail/rescale.hpp>
#include <percept/models/neural_field/detail/swing.hpp>
#include <percept/models/neural_field/detail/workspace.hpp>

namespace percept::inline PERCEPT_ABI {

/// What NeuralField::start() returns. A copy goes its own way; use each from one thread at a time.
template <std::destructible Field, Real T>
class FieldRun {
 public:
  /// At a = f, the lifted `image`.
  FieldRun(std::shared_ptr<const Field> model, const Image<T>& image)
      : model_(std::move(model)), size_{image.rows(), image.cols()}, rule_(options().stepping) {
    a_ = receive(image);
    restart();
  }

  /// da/dt at `a`, under the image that is being shown. With set_field(), any stepper can use it.
  Volume<T> rate(const Volume<T>& a) {
    require_state(a);
    Volume<T> r(a.shape());
    work_.resumed = false;
    drive()(a, r);
    r.values() =
        -T(1 + options().lambda) * a.values() + source_.values() + r.values() / T(2 * options().m);
    return r;
  }

  /// a += dt rate(a), in one pass. It may be called after stopped() too.
  void step() {
    const SteppingOptions& stepping = options().stepping;
    const detail::EulerStep euler{stepping.dt, -1 - options().lambda, 0.5 / options().m,
                                  stepping.stop_on == StopOn::state};
    // The drives rely on a finite field, which a user's lift or a failed step may not have left.
    if (!work_.resumed && !detail::all_finite(a_.values()))
      throw NumericalError("the field is not finite");
    const bool resumed = std::exchange(work_.resumed, false);
    rule_.count(detail::fused_step(a_, source_, drive(), euler, work_.lateral, resumed));
    work_.resumed = true;
    swing_.observe(a_);
    ++steps_;
  }

  /// Whether the model's stopping rule is met, counting from the last show() or set_field().
  bool stopped() const { return rule_.stopped(); }

  /// Steps until stopped(). \throws NumericalError if the field then swings from step to step.
  void settle(const Progress& progress = {}) {
    for (report(progress, rule_.status()); !stopped(); report(progress, rule_.status())) step();
    swing_.require_steady(options());
  }

  /// Takes `count` steps, whatever the stopping rule says. \throws NumericalError as settle() does.
  void advance(Index count, const Progress& progress = {}) {
    detail::require_at_least("steps", count, 0);
    for (Index i = 0; i < count; ++i) {
      report(progress, {"stepping", i, count});
      step();
    }
    swing_.require_steady(options());
  }

  /// Puts `frame`, of the same size, in the place of the image. The field stays as it is.
  template <ImageLike E>
    requires std::same_as<ScalarOf<E>, T>
  void show(const E& frame) {
    detail::require_same_size("frame", Pixel{frame.rows(), frame.cols()}, size_);
    receive(detail::checked_image(frame, "frame"));
    restart();
  }

  /// Replaces a. \throws InvalidArgument unless it has the same shape, and is finite.
  void set_field(Volume<T> a) {
    require_state(a);
    a_ = std::move(a);
    work_.resumed = false;
    restart();
  }

  const Volume<T>& field() const { return a_; }                           ///< The state, a.
  Index steps() const { return steps_; }                                  ///< Since the start.
  double time() const { return double(steps_) * options().stepping.dt; }  ///< Likewise.

  /// The share of the step before it that the last step undid. Above 0, the steps are too long.
  double overshoot() const { return swing_.overshoot(); }

  /// Whether that share is over a quarter, which spoils the percept.
  bool overshoots() const { return overshoot() > 0.25; }

  /// Whether the last step was small enough for the stopping rule, and did not overshoot.
  bool converged() const { return rule_.result().converged && !overshoots(); }

  /// The image as it is seen now.
  Image<T> percept() const {
    Image<T> seen = model_->lift().project(a_);
    if (options().rescale) detail::rescale(seen);
    return seen;
  }

  /// Ends the run, and hands over its state.
  NeuralFieldResult<T> result() && {
    work_ = {};
    source_ = {};
    return {percept(), std::move(a_), steps_, converged()};
  }

 private:
  const NeuralFieldOptions& options() const { return model_->options(); }

  /// Sets the source to lambda f + mu, and returns f.
  Volume<T> receive(const Image<T>& image) {
    detail::require_grey_levels(image);
    auto&& lift = prepared<T>(model_->lift(), {1, image.rows(), image.cols()});
    Volume<T> mu = lift.lift(gaussian_blur(image, options().mean));
    Volume<T> f = lift.lift(image);
    detail::require_shape(mu.shape(), f.shape());
    if (a_.channels() > 0) detail::require_shape(f.shape(), a_.shape());
    detail::add_volume(f, T(options().lambda), mu);
    source_ = std::move(mu);
    return f;
  }

  void restart() {
    rule_ = detail::StoppingRule(options().stepping);
    swing_.start(a_, options());
  }

  void require_state(const Volume<T>& a) const {
    detail::require_shape(a.shape(), a_.shape());
    detail::require_finite("field", a.values());
  }

  const detail::PreparedDrive<T>& drive() {
    if (!work_.drive.whole)
      work_.drive = detail::prepared_drive<T>(model_->interaction(), model_->kernel(), a_.shape());
    return work_.drive;
  }

  std::shared_ptr<const Field> model_;
  Pixel size_;
  detail::StoppingRule rule_;
  Volume<T> a_;
  Volume<T> source_;
  Index steps_ = 0;
  detail::SwingWatch swing_;
  detail::FieldWorkspace<T> work_;
};

}  // namespace percept::inline PERCEPT_ABI
