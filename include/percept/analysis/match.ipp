// The definitions of match.hpp.
#pragma once

#include <algorithm>
#include <percept/analysis/match.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <class V>
Match<V> match_in_range(const MatchOptions& options, double lowest, double highest) {
  Match<V> found;
  found.low = options.low.value_or(std::min(lowest, 0.0));
  found.high = options.high.value_or(std::max(highest, 1.0));
  require_positive("the width of the range", found.high - found.low);
  require_within("tolerance", options.tolerance, 1e-14, 0.1);
  return found;
}

/// Narrows a change of sign between `a` and `b` by false position, in its Illinois form.
inline double root_between(const std::function<double(double)>& gap, double a, double at_a,
                           double b, double at_b, double tolerance) {
  for (int n = 0; n < 200 && at_b != 0 && std::abs(b - a) > tolerance; ++n) {
    // A step of at least half the tolerance lets the far end close in too.
    const double step = std::max(std::abs((a - b) * at_b / (at_b - at_a)), tolerance / 2);
    const double next = n % 8 == 7 ? (a + b) / 2 : b + std::copysign(step, a - b);
    const double at_next = gap(next);
    if ((at_next > 0) == (at_b > 0)) {
      at_a /= 2;
    } else {
      a = b;
      at_a = at_b;
    }
    b = next;
    at_b = at_next;
  }
  return b;
}

/// A root of `gap` in [low, high], by doubling steps from `start`: first the way in which a rising
/// function has it, and then the other.
inline std::optional<double> root_around(const std::function<double(double)>& gap, double start,
                                         double low, double high, double tolerance) {
  const double at_start = gap(start);
  for (const double way : {at_start > 0 ? -1.0 : 1.0, at_start > 0 ? 1.0 : -1.0}) {
    double last = start;
    double at_last = at_start;
    for (double step = (high - low) / 64; last != (way > 0 ? high : low); step *= 2) {
      const double next = std::clamp(start + way * step, low, high);
      const double at_next = gap(next);
      // A model that is blind to the target matches everything, which is no match.
      if (at_start == 0 && at_next != 0) return start;
      if (at_start != 0 && (at_next == 0 || (at_next > 0) != (at_last > 0)))
        return root_between(gap, last, at_last, next, at_next, tolerance);
      last = next;
      at_last = at_next;
    }
  }
  return {};
}

template <Real T>
Match<double> match_grey(const std::function<Image<double>(const Image<T>&)>& see,
                         const Image<T>& image, const Mask& mask, const MatchOptions& options,
                         const Progress& progress) {
  auto found = match_in_range<double>(options, image.minCoeff(), image.maxCoeff());
  found.reference = target_mean(image, mask, 1);
  const double own = target_mean(image, mask, 2);
  double latest = 0;
  double widest = 0;
  const auto gap = [&](double value) {
    report(progress, {"matching", found.runs, std::max<Index>(found.runs + 1, 16)});
    const Image<double> seen = see((mask == 2).select(image - T(own) + T(value), image));
    require_finite("the percept", seen);
    latest = -target_difference(seen, mask);
    widest = std::max(widest, std::abs(latest));
    if (found.runs++ == 0 || std::abs(latest) < std::abs(found.residual)) {
      found.closest = value;
      found.residual = latest;
    }
    return latest;
  };
  found.value = root_around(gap, std::clamp(found.reference, found.low, found.high), found.low,
                            found.high, options.tolerance * (found.high - found.low));
  if (found.value && *found.value != found.closest && found.residual != 0) {
    found.closest = *found.value;
    found.residual = latest;
  }
  if (!found.value) return found;
  // A percept that jumps past that of target 1 changes sign too. One that is only rounded jumps by
  // little of its whole span.
  const auto jumps = [&] { return std::abs(found.residual) > widest / 20; };
  for (const double end : {found.low, found.high}) {
    if (jumps()) gap(end);
  }
  found.value = jumps() ? std::nullopt : std::optional(found.closest);
  return found;
}

/// The step that would close `gap` if `slopes` held, by Cramer's rule; none if they are singular.
inline std::optional<Colour> newton_step(const Eigen::Matrix3d& slopes, const Colour& gap) {
  const auto determinant = [](const Eigen::Matrix3d& m) {
    return m(0, 0) * (m(1, 1) * m(2, 2) - m(1, 2) * m(2, 1)) -
           m(0, 1) * (m(1, 0) * m(2, 2) - m(1, 2) * m(2, 0)) +
           m(0, 2) * (m(1, 0) * m(2, 1) - m(1, 1) * m(2, 0));
  };
  const double whole = determinant(slopes);
  if (!(std::abs(whole) > 1e-7 * slopes.colwise().norm().prod())) return {};
  Colour step;
  for (Index c = 0; c < 3; ++c) {
    Eigen::Matrix3d replaced = slopes;
    replaced.col(c) = -gap.matrix();
    step[c] = determinant(replaced) / whole;
  }
  return step;
}

/// Newton's method from `found.closest`. Broyden's update stands in for the slopes until a step
/// fails; they are then measured again, and the step is halved until it gains. If none does, they
/// are measured over a longer way, since the model may round its output.
inline void solve_colour(const std::function<Colour(const Colour&)>& gap, double tolerance,
                         Match<Colour>& found) {
  Colour& here = found.closest;
  found.residual = gap(here);
  const double width = found.high - found.low;
  Eigen::Matrix3d slopes;
  bool stale = true;
  double reach = 1e-3;
  for (int n = 0; n < 60; ++n) {
    const bool fresh = std::exchange(stale, false);
    for (Index c = 0; fresh && c < 3; ++c) {
      Colour probe = here;
      probe[c] += (here[c] < found.low + width / 2 ? reach : -reach) * width;
      slopes.col(c) = (gap(probe) - found.residual) / (probe[c] - here[c]);
    }
    const std::optional<Colour> step = newton_step(slopes, found.residual);
    if (step && step->abs().maxCoeff() <= tolerance * width) {
      found.value = here;
      return;
    }
    stale = true;
    for (int halvings = 0; step && stale && halvings < (fresh ? 7 : 1); ++halvings) {
      const Colour next =
          (here + std::ldexp(1.0, -halvings) * *step).max(found.low).min(found.high);
      const Colour at_next = gap(next);
      // Progress is measured in the image's units, so the model's own have no say.
      const double left = newton_step(slopes, at_next).value_or(*step).matrix().norm();
      if (left >= 0.999 * step->matrix().norm()) continue;
      const Eigen::Vector3d moved = next - here;
      slopes += ((at_next - found.residual).matrix() - slopes * moved) * moved.transpose() /
                moved.squaredNorm();
      here = next;
      found.residual = at_next;
      stale = false;
    }
    if (stale && fresh && std::exchange(reach, 0.05) == 0.05) return;
  }
}

template <Real T>
Match<Colour> match_colour(const std::function<ColourImage<double>(const ColourImage<T>&)>& see,
                           const ColourImage<T>& image, const Mask& mask,
                           const MatchOptions& options, const Progress& progress) {
  require_colours("image", image);
  const auto& [red, green, blue] = image.planes();
  auto found = match_in_range<Colour>(options, red.min(green).min(blue).minCoeff(),
                                      red.max(green).max(blue).maxCoeff());
  found.reference = target_mean(image, mask, 1);
  found.closest = found.reference.max(found.low).min(found.high);
  const Colour own = target_mean(image, mask, 2);
  ColourImage<T> shown = image;
  const auto gap = [&](const Colour& value) -> Colour {
    report(progress, {"matching", found.runs, std::max<Index>(found.runs + 1, 16)});
    ++found.runs;
    for (Index c = 0; c < 3; ++c)
      shown.plane(c) = (mask == 2).select(image.plane(c) - T(own[c]) + T(value[c]), image.plane(c));
    const ColourImage<double> seen = see(shown);
    require_colours("the percept", seen);
    return target_mean(seen, mask, 2) - target_mean(seen, mask, 1);
  };
  solve_colour(gap, options.tolerance, found);
  return found;
}

}  // namespace percept::inline PERCEPT_ABI::detail
