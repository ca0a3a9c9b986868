#include "catalogue/matching.hpp"

#include <percept/analysis/match.hpp>

namespace catalogue {
namespace {

Value as_value(double number) { return number; }
Value as_value(const percept::Colour& colour) { return to_value(colour); }

template <std::semiregular V>
Results match_results(const percept::Match<V>& found, const ImageUnits& units, const Warn& warn) {
  const V closest = units.of(found.closest);
  const V reference = units.of(found.reference);
  if (!found.value) {
    warn({"no-match",
          concat("nothing from ", units.of(found.low), " to ", units.of(found.high),
                 " makes target 2 look like target 1; the closest was ",
                 catalogue::to_text(as_value(closest)), " (--low and --high set the range)")});
  }
  return {{"match", found.value ? as_value(closest) : Value()},
          {"reference", as_value(reference)},
          {"shift", found.value ? as_value(V(closest - reference)) : Value()},
          {"closest", as_value(closest)},
          {"residual", as_value(found.residual)},
          {"runs", found.runs}};
}

}  // namespace

Matching::Matching() {
  parameters.add("low", low_,
                 "The least that target 2 may be, in the image's units; by default black");
  parameters.add("high", high_, "The most; by default white");
}

void Matching::prepare(Model& model) {
  if (!model.judges_brightness())
    throw percept::InvalidArgument(model.entry_name +
                                   " judges no brightness or colour, so it has no match");
  if (Parameter* const colour = model.parameters.find("colour");
      colour != nullptr && !colour->given())
    colour->set("true");
}

Results Matching::run(const Model& model, const Input& input, bool ranged, const Targets& targets,
                      const Warn& warn, const Context& context) const {
  const percept::Mask mask = fit_mask(targets.path, targets.pair(), input);
  const ImageUnits units{ranged ? input.range : percept::io::Range{}, input.srgb};
  // The models compute in float, whose rounding a search in three dimensions feels sooner.
  percept::MatchOptions options{.tolerance = input.light.empty() ? 1e-5 : 1e-4};
  if (low_) options.low = units.light(*low_);
  if (high_) options.high = units.light(*high_);
  if (units.range.white < units.range.black) std::swap(options.low, options.high);

  Input shown = input;
  bool warned = false;
  const auto see = [&] {
    Outcome seen = model.run(shown, {context.seed});
    if (!std::exchange(warned, true))
      std::for_each(seen.warnings.begin(), seen.warnings.end(), warn);
    return seen;
  };
  if (input.light.empty()) {
    const auto grey = [&](const Image<float>& image) {
      shown.grey = image;
      return see().percept;
    };
    return match_results(percept::match(grey, input.grey, mask, options, context.progress), units,
                         warn);
  }
  const auto colour = [&](const percept::ColourImage<float>& image) {
    shown.light = image;
    return see().colour;
  };
  return match_results(percept::match(colour, input.light, mask, options, context.progress), units,
                       warn);
}

}  // namespace catalogue
