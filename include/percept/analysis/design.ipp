// The definitions of design.hpp.
#pragma once

#include <numbers>
#include <percept/analysis/design.hpp>
#include <percept/analysis/detail/bounded_descent.hpp>
#include <percept/core/random.hpp>
#include <percept/transforms/gaussian.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// With mirrored borders it is its own transpose.
inline Image<double> softened(const Image<double>& image, double sigma) {
  require_within("smoothness", sigma, 0, max_sigma);
  return sigma == 0 ? image : gaussian_blur(image, {.sigma = sigma, .border = Border::mirror});
}

inline void require_targets(const Mask& mask, const Image<double>& image) {
  require_same_size("mask", mask, image);
  for (const int label : {1, 2, 0}) {
    if (!(mask == label).any())
      throw InvalidArgument(
          concat("the mask has no pixel labelled ", label, label == 0 ? ", the ground" : ""));
  }
}

/// To the nearest pixel of `label`, in straight and diagonal steps.
inline Image<double> distance_to(const Mask& mask, int label) {
  Image<double> distance = (mask != label).cast<double>() * double(mask.size());
  for (int pass = 0; pass < 2; ++pass, distance.reverseInPlace()) {
    for (Index y = 0; y < mask.rows(); ++y) {
      for (Index x = 0; x < mask.cols(); ++x) {
        for (const auto& [up, left] : {std::pair{0, 1}, {1, 1}, {1, 0}, {1, -1}}) {
          if (y < up || x < left || x - left >= mask.cols()) continue;
          const double step = up * left == 0 ? 1 : std::numbers::sqrt2;
          distance(y, x) = std::min(distance(y, x), distance(y - up, x - left) + step);
        }
      }
    }
  }
  return distance;
}

/// The figures that the limits allow, and the search among them.
class DesignSpace {
 public:
  /// Pixels that `held` labels stay as they are.
  DesignSpace(const Image<double>& start, const Mask& held, const DesignOptions& options)
      : start_(start), free_((held == 0).cast<double>()), options_(options) {
    require_within("the start's darkest value", start.minCoeff(), 0, 1);
    require_within("the start's lightest value", start.maxCoeff(), 0, 1);
    require_positive("distance", options.distance);
    require_at_least("iterations", options.iterations, 1);
    // Under a blur, the change beneath a target still shows beside it.
    const Image<double> room =
        options.distance * (options.smoothness > 0 ? Image<double>(free_.max(1)) : free_);
    low_ = (-start).max(-room);
    high_ = (1 - start).min(room);
  }

  Image<double> figure(const Image<double>& change) const {
    return unclipped(change).max(0).min(1);
  }

  /// Descends `f`, a function of the figure, from the allowed one that is nearest to `first`.
  Descent search(const Landscape& f, const Image<double>& first, Index taken,
                 const Progress& progress) const {
    const auto of_change = [&](const Image<double>& change) {
      Probe probe = f(figure(change));
      probe.slope = [this, slope = probe.slope,
                     inside = Image<bool>((unclipped(change) - 0.5).abs() < 0.5 + 1e-6)] {
        const Image<double> own = slope();
        require_same_size("the model's gradient", own, start_);
        require_finite("the model's gradient", own);
        return softened(inside.select(free_ * own, 0), options_.smoothness);
      };
      return probe;
    };
    Descent found = descend(of_change, (first - start_).max(low_).min(high_), low_, high_,
                            {"designing", taken, taken + options_.iterations}, progress);
    found.iterations += taken;
    return found;
  }

  /// From the start; and unless that ends below `goal`, from each of the `others` in turn.
  Design<double> best(const Landscape& f, double goal, const std::vector<Image<double>>& others,
                      const Progress& progress) const {
    Descent found = search(f, start_, 0, progress);
    Index taken = found.iterations;
    for (const Image<double>& other : others) {
      if (found.value < goal || found.enough) break;
      Descent next = search(f, other, taken, progress);
      taken = next.iterations;
      if (next.value < found.value) found = std::move(next);
    }
    return {figure(found.point), taken};
  }

 private:
  Image<double> unclipped(const Image<double>& change) const {
    return start_ + free_ * softened(change, options_.smoothness);
  }

  Image<double> start_, free_, low_, high_;
  DesignOptions options_;
};

/// The weights whose sum with a percept is its target_difference().
inline Image<double> target_weights(const Mask& mask) {
  const auto share = [&](int label) {
    return (mask == label).cast<double>() / double((mask == label).count());
  };
  return share(1) - share(2);
}

/// The gain and the error that seen_error() speaks of.
struct Residual {
  double gain = 1;
  Image<double> error;

  Residual(const Image<double>& percept, const Image<double>& wanted, bool any_units) {
    require_same_size("percept", percept, wanted);
    require_finite("percept", percept);
    error = percept - wanted;
    if (!any_units) return;
    const Image<double> centred = percept - percept.mean();
    gain = std::max((centred * wanted).sum(), 0.0) / std::max(centred.square().sum(), 1e-200);
    error = gain * centred + wanted.mean() - wanted;
  }
};

PERCEPT_INLINE double plain_effect_of(const Viewer& model, const Image<double>& image,
                                      const Mask& mask) {
  const auto effect = [&](bool reversed) {
    return std::abs(target_difference(model.see(plain_figure(image, mask, reversed)), mask));
  };
  return std::max(effect(false), effect(true));
}

PERCEPT_INLINE Design<double> raise_target(const Viewer& model, const Image<double>& start,
                                           const Mask& mask, const DesignOptions& options,
                                           const Progress& progress) {
  require_targets(mask, start);
  const DesignSpace space(start, mask, options);
  const Image<double> weights = -target_weights(mask);
  const auto f = [&](const Image<double>& image) -> Probe {
    return {-target_difference(model.see(image), mask),
            [&, image] { return model.gradient(image, weights); }};
  };
  const double plain = plain_effect_of(model, start, mask);
  Design<double> design =
      space.best(f, -plain, {plain_figure(start, mask), plain_figure(start, mask, true)}, progress);
  design.model = {-f(design.image).value, plain};
  return design;
}

PERCEPT_INLINE Design<double> part_models(const Viewer& model, const Viewer& rival,
                                          const Image<double>& start, const Mask& mask,
                                          const DesignOptions& options, const Progress& progress) {
  require_targets(mask, start);
  require_positive("share", options.share.value_or(1));
  const DesignSpace space(start, mask, options);
  const Image<double> weights = target_weights(mask);
  const std::array viewers{&model, &rival};
  const Eigen::Array2d units{plain_effect_of(model, start, mask),
                             -plain_effect_of(rival, start, mask)};
  for (Index i = 0; i < 2; ++i) {
    if (std::abs(units[i]) > 1e-6) continue;
    throw InvalidArgument(
        concat(i == 0 ? "the model" : "the rival",
               " sees no difference between the targets on black against white, so there is no "
               "effect to take a share of"));
  }
  const auto effects = [&](const Image<double>& image) {
    return Eigen::Array2d{target_difference(model.see(image), mask),
                          target_difference(rival.see(image), mask)};
  };
  const auto f = [&](const Image<double>& image) -> Probe {
    // The lesser share, with its corner rounded off over this width.
    constexpr double width = 0.05;
    const Eigen::Array2d shares = effects(image) / units;
    const double least = shares.minCoeff();
    const Eigen::Array2d parts = ((least - shares) / width).exp();
    const auto slope = [&, image, pull = Eigen::Array2d(-parts / parts.sum() / units)] {
      Image<double> sum = Image<double>::Zero(image.rows(), image.cols());
      for (Index i = 0; i < 2; ++i) {
        const Image<double> own = viewers[std::size_t(i)]->gradient(image, weights);
        require_same_size("the model's gradient", own, sum);
        sum += pull[i] * own;
      }
      return sum;
    };
    // A little beyond the share, so that rounding to a file's greys keeps it.
    return {width * std::log(parts.sum()) - least, slope,
            options.share && least >= 1.02 * *options.share + 0.005};
  };
  // Some models have no useful slope on a blank ground, so it may need other starts.
  Design<double> design = space.best(
      f, 0,
      {(start + plain_figure(start, mask)) / 2, (start + plain_figure(start, mask, true)) / 2,
       start + noise_ground(mask, 0.5, options.smoothness) - 0.5},
      progress);
  const Eigen::Array2d seen = effects(design.image);
  design.model = {seen[0], units[0]};
  design.rival = {seen[1], -units[1]};
  return design;
}

PERCEPT_INLINE Design<double> invert_model(const Viewer& model, const Image<double>& wanted,
                                           const DesignOptions& options, const Progress& progress) {
  const DesignSpace space(wanted, Mask::Zero(wanted.rows(), wanted.cols()), options);
  const auto f = [&](const Image<double>& image) -> Probe {
    const Residual miss(model.see(image), wanted, options.any_units);
    return {miss.error.square().sum() / 2,
            [&, image, weights = Image<double>(miss.gain * miss.error)] {
              return model.gradient(image, weights);
            }};
  };
  Design<double> design = space.best(f, 0, {}, progress);
  design.error = seen_error(model.see(design.image), wanted, options.any_units);
  return design;
}

}  // namespace percept::inline PERCEPT_ABI::detail

namespace percept::inline PERCEPT_ABI {

PERCEPT_INLINE Image<double> noise_ground(const Mask& mask, double grey, double smoothness,
                                          std::uint64_t seed) {
  detail::require_size(mask.rows(), mask.cols());
  detail::require_within("grey", grey, 0, 1);
  Random random(seed);
  Image<double> noise(mask.rows(), mask.cols());
  for (Index i = 0; i < noise.size(); ++i) noise(i) = random.normal();
  noise = detail::softened(noise, smoothness);
  noise *= 0.1 / std::sqrt(noise.square().mean());
  return (mask == 0).select((grey + noise).max(0).min(1), grey);
}

PERCEPT_INLINE Image<double> plain_figure(const Image<double>& image, const Mask& mask,
                                          bool reversed) {
  detail::require_targets(mask, image);
  const Image<double> lead = detail::distance_to(mask, 1) - detail::distance_to(mask, 2);
  return (mask == 0).select(
      0.5 + (reversed ? -0.5 : 0.5) * (lead.abs() < 1e-6).select(0, lead.sign()), image);
}

PERCEPT_INLINE double seen_error(const Image<double>& percept, const Image<double>& wanted,
                                 bool any_units) {
  detail::require_size(wanted.rows(), wanted.cols());
  return std::sqrt(detail::Residual(percept, wanted, any_units).error.square().mean());
}

}  // namespace percept::inline PERCEPT_ABI
