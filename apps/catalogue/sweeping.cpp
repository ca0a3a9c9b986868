#include "catalogue/sweeping.hpp"

#include <percept/transforms/colour.hpp>

#include "catalogue/matching.hpp"

namespace catalogue {

std::pair<Input, std::optional<Targets>> show_drawn(const Generator& generator, Model& model,
                                                    const Warn& warn) {
  for (const Notice& warning : generator.parameters.check()) warn(warning);
  if (const Parameter* const ppd = generator.parameters.find("ppd"))
    offer_ppd(model, as_number(ppd->get()));
  const auto [image, mask] = generator.draw();
  Input input{image.cast<float>()};
  if (const auto colour = generator.draw_colour().cast<float>(); !colour.empty()) {
    input.grey = percept::luminance_of(colour);
    if (model.colours() == Colours::light) input.light = colour;
    if (model.colours() == Colours::stored) {
      input.colour = percept::Volume<float>(percept::Shape{3, colour.rows(), colour.cols()});
      for (Index c = 0; c < 3; ++c) input.colour.plane(c) = colour.plane(c);
    }
  }
  Targets targets{"the stimulus", mask, {}};
  for (int label = 1; mask.size() > 0 && label <= mask.maxCoeff(); ++label) {
    if ((mask == label).any()) targets.labels.push_back(label);
  }
  if (targets.labels.size() == 2) targets.compared = targets.labels;
  return {std::move(input),
          targets.labels.empty() ? std::nullopt : std::optional(std::move(targets))};
}

void measure_match(const Model& model, const Input& input, bool ranged, const Targets& targets,
                   const Warn& warn, const Context& context, percept::Measures& row) {
  Results found = Matching().run(model, input, ranged, targets, warn, context);
  std::erase_if(
      found, [](const auto& result) { return result.first != "match" && result.first != "shift"; });
  for (auto& number : numbers_in(found)) row.push_back(std::move(number));
}

percept::Measures measure_cell(const Outcome& seen, const Input& input, const Targets* targets,
                               const Texts& axes, const Warn& warn) {
  for (const Notice& warning : seen.warnings) warn(warning);
  if (!seen.files.empty())
    warn({codes::no_effect,
          "a sweep writes only its table; use percept run for " + seen.files[0].path.string()});
  percept::Measures measures{
      {"mean", seen.percept.mean()},
      {"rms_change", std::sqrt((seen.percept - input.grey.cast<double>()).square().mean())}};
  Results results = seen.results;
  if (targets != nullptr) {
    for (auto& mean : targets->means(seen.percept, input)) results.push_back(std::move(mean));
    for (auto& colour : targets->colours(seen, input)) results.push_back(std::move(colour));
    if (!targets->compared.empty()) {
      if (const auto size = targets->effect(seen, input, warn))
        measures.emplace_back("effect", *size);
    } else {
      warn({"labels-not-compared",
            concat(
                targets->path, ": each label has its mean, but there is no effect",
                targets->labels.size() > 2 ? " until --compare A,B names two" : " with only one")});
    }
  }
  for (const auto& [name, value] : numbers_in(results))
    measures.emplace_back(std::count(axes.begin(), axes.end(), name) > 0 ? "result_" + name : name,
                          value);
  return measures;
}

}  // namespace catalogue
