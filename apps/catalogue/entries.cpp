// What the catalogue holds: one function for each file of models/ and stimuli/.
#include "catalogue/catalogue.hpp"

namespace catalogue {

Models neural_field_models();
Models compressive_models();
Models predictive_models();
Models scale_space_models();
Models geometry_models();
Models size_models();
Models orientation_models();
Models odog_models();
Models edges_models();
Models appearance_models();

Generators paper_stimuli();
Generators geometric_stimuli();
Generators brightness_stimuli();
Generators experiment_stimuli();

namespace {

template <std::derived_from<Configurable> T>
std::vector<Entry<T>> joined(std::initializer_list<std::vector<Entry<T>>> families) {
  std::vector<Entry<T>> all;
  for (const auto& family : families) all.insert(all.end(), family.begin(), family.end());
  return all;
}

}  // namespace

const Models& models() {
  static const Models all =
      joined<Model>({neural_field_models(), compressive_models(), predictive_models(),
                     scale_space_models(), geometry_models(), size_models(), orientation_models(),
                     odog_models(), edges_models(), appearance_models()});
  return all;
}

const Generators& generators() {
  static const Generators all = joined<Generator>(
      {paper_stimuli(), geometric_stimuli(), brightness_stimuli(), experiment_stimuli()});
  return all;
}

}  // namespace catalogue
