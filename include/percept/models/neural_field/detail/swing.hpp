// Telling when Euler steps are too long, whatever the interaction: each then undoes the one before.
#pragma once

#include <percept/models/neural_field/options.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Follows the steps of a sample of a field's elements.
class SwingWatch {
 public:
  template <Real T>
  void start(const Volume<T>& field, const NeuralFieldOptions& options) {
    const Index size = field.values().size();
    const Index count = std::min(size, std::clamp<Index>(size / 64, 256, 4096));
    samples_ = List<Sample>(std::size_t(count));
    for (Index i = 0; i < count; ++i) {
      // One in each stretch, at a place that falls in with no row or stripe.
      const double place = std::fmod(double(i) * 0.6180339887498949, 1.0);
      const Index at = i * size / count + Index(place * double(Index(size / count)));
      samples_[std::size_t(i)] = {at, field.values().data()[at], 0};
    }
    // Until there are two steps to compare, the decay alone tells.
    overshoot_ = options.stepping.dt * (1 + options.lambda) - 1;
  }

  template <Real T>
  void observe(const Volume<T>& field) {
    const T* const values = field.values().data();
    double undone = 0;
    double before = 0;
    double now = 0;
    double state = 0;
    for (Sample& sample : samples_) {
      const double step = values[sample.at] - sample.value;
      undone -= step * sample.step;
      before += sample.step * sample.step;
      now += step * step;
      state += sample.value * sample.value;
      sample = {sample.at, values[sample.at], step};
    }
    if (before > 0) overshoot_ = undone / before;
    moving_ = now > 1e-8 * state;  // What is left of a swing that has died out does no harm.
  }

  double overshoot() const { return moving_ ? std::max(overshoot_, 0.0) : 0; }

  void require_steady(const NeuralFieldOptions& options) const {
    if (overshoot() >= 0.9) refuse(options);
  }

 private:
  [[noreturn, gnu::cold]] void refuse(const NeuralFieldOptions& options) const {
    const double dt = options.stepping.dt;
    const double safe = std::min(dt / (1 + overshoot()), 1 / (1 + options.lambda)) / 2;
    throw NumericalError(concat("the field swings from step to step, because a dt of ", dt,
                                " is too long for lambda ", options.lambda, " and m ", options.m,
                                "; take more steps, with a dt of ", to_text(safe, 2), " or less"));
  }

  struct Sample {
    Index at;
    double value, step;
  };

  List<Sample> samples_;
  double overshoot_ = 0;
  bool moving_ = false;
};

}  // namespace percept::inline PERCEPT_ABI::detail
