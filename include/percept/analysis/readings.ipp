// The definitions of readings.hpp.
#pragma once

#include <percept/analysis/readings.hpp>
#include <percept/core/parallel.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

struct Settings {
  std::vector<double> values;
  bool found = false;
};

inline Settings scale_of(const Image<double>& seen, const Mask& mask) {
  const int last = mask.maxCoeff();
  const double low = target_mean(seen, mask, 1);
  const double span = target_mean(seen, mask, last) - low;
  Settings scale{{}, span != 0};
  for (int label = 2; label < last; ++label)
    scale.values.push_back(scale.found ? 100 * (target_mean(seen, mask, label) - low) / span : 0);
  return scale;
}

template <Real T>
Settings settings_of(const Observer<T>& observer, const Experiment<T>& experiment,
                     const Condition<T>& condition) {
  // Far below people's errors, and yet few runs.
  constexpr double tolerance = 1e-4;
  if (const auto* const grey = std::get_if<0>(&condition.display)) {
    if (!observer.grey) throw InvalidArgument("the observer has no function for grey images");
    const auto see = [&](const Image<T>& image) { return observer.grey(image, condition.ppd); };
    if (experiment.procedure == Procedure::scale) return scale_of(see(grey->image), grey->mask);
    const Match<double> set = match(see, grey->image, grey->mask, {.tolerance = tolerance});
    return {experiment.convert
                ? experiment.convert(Colour::Constant(set.closest), Colour::Constant(set.reference))
                : std::vector{set.closest},
            set.value.has_value()};
  }
  if (!observer.colour)
    throw InvalidArgument(condition.name + " is in colour, which the observer does not see");
  if (experiment.procedure == Procedure::scale)
    throw InvalidArgument(condition.name + " is a scale, so it must be grey");
  const auto& [image, mask] = std::get<1>(condition.display);
  double top = 1;
  for (const Image<T>& plane : image.planes()) top = std::max(top, double(plane.maxCoeff()));
  const Match<Colour> set =
      match([&](const ColourImage<T>& shown) { return observer.colour(shown, condition.ppd); },
            image, mask, {-top / 2, 1.5 * top, tolerance});
  return {experiment.convert ? experiment.convert(set.closest, set.reference)
                             : std::vector(set.closest.begin(), set.closest.end()),
          set.value.has_value()};
}

}  // namespace detail

template <Real T>
Prediction predict(const Observer<T>& observer, const Experiment<T>& experiment) {
  std::vector<Index> starts{0};
  for (const Condition<T>& condition : experiment.conditions)
    starts.push_back(starts.back() + std::ssize(condition.readings));
  Prediction all{Vector<double>(starts.back()), Eigen::ArrayX<bool>(starts.back())};
  parallel_for(std::ssize(experiment.conditions), [&](Index i) {
    const Condition<T>& condition = experiment.conditions[std::size_t(i)];
    const detail::Settings set = detail::settings_of(observer, experiment, condition);
    const Index count = std::ssize(set.values);
    detail::require_within("the number of readings of " + condition.name, condition.readings.size(),
                           count, count);
    all.values.segment(starts[std::size_t(i)], count) =
        Vector<double>::Map(set.values.data(), count);
    all.found.segment(starts[std::size_t(i)], count) = set.found;
  });
  return all;
}

PERCEPT_INLINE Misfit misfit(const Vector<double>& values, const std::vector<Reading>& readings) {
  detail::require_at_least("the number of readings", readings.size(), 1);
  detail::require_length("values", values, std::ssize(readings));
  Eigen::ArrayXd squares(values.size());
  Eigen::ArrayXd variances(values.size());
  for (Index i = 0; const Reading& reading : readings) {
    squares[i] = std::pow(values[i] - reading.value, 2);
    variances[i++] = reading.sem * reading.sem;
  }
  const double rms = std::sqrt(squares.mean());
  if (variances.minCoeff() == 0) return {rms, rms, detail::not_a_number()};
  const double chi_square = (squares / variances).mean();
  return {rms, std::sqrt(chi_square / variances.inverse().mean()), chi_square};
}

}  // namespace percept::inline PERCEPT_ABI
