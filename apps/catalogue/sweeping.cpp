#include "catalogue/sweeping.hpp"

namespace catalogue {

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
