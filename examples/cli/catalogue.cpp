#include "cli/catalogue.hpp"

#include <algorithm>

namespace cli {

namespace {

/// Cuts at commas, except those inside a value such as "target=20,30".
Texts settings(const std::string& text) {
  Texts parts;
  for (const std::string& piece : split(text, ',')) {
    if (!parts.empty() && percept::detail::parse_number<double>(piece)) {
      parts.back() += "," + piece;
    } else {
      parts.push_back(piece);
    }
  }
  return parts;
}

}  // namespace

const Models& models() {
  static const Models all = [] {
    Models list;
    for (const Models& family : {neural_field_models(), compressive_models(), predictive_models(),
                                 scale_space_models(), geometry_models(), odog_models()}) {
      list.insert(list.end(), family.begin(), family.end());
    }
    return list;
  }();
  return all;
}

Parameter& find_parameter(Model& model, const std::string& name) {
  std::string dashed = name;
  std::replace(dashed.begin(), dashed.end(), '_', '-');
  if (Parameter* const parameter = model.parameters.find(dashed)) return *parameter;
  Texts names;
  for (const Parameter& parameter : model.parameters.all()) names.push_back(parameter.name);
  throw percept::InvalidArgument("the model has no option '" + name + "'; it has " +
                                 join(names, ", "));
}

std::unique_ptr<Model> make_model(const std::string& description) {
  const std::size_t colon = description.find(':');
  const std::string name = description.substr(0, colon);
  Texts names;
  for (const Entry<Model>& entry : models()) {
    names.push_back(entry.name);
    if (entry.name != name) continue;
    auto model = entry.make();
    if (colon == std::string::npos) return model;
    for (const std::string& setting : settings(description.substr(colon + 1))) {
      const std::size_t equals = setting.find('=');
      find_parameter(*model, setting.substr(0, equals))
          .assign(equals == std::string::npos ? "true" : setting.substr(equals + 1));
    }
    return model;
  }
  throw percept::InvalidArgument("there is no model '" + name + "'; choose from " +
                                 join(names, ", "));
}

percept::Pixel parse_pixel(const std::string& flag, const std::string& text) {
  const std::vector<double> numbers = parse_numbers(flag, text, "ROW,COL");
  const auto whole = [](double x) { return Index(std::lround(std::clamp(x, -1e9, 1e9))); };
  return {whole(numbers[0]), whole(numbers[1])};
}

}  // namespace cli
