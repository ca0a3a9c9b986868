#include "catalogue/catalogue.hpp"

#include <algorithm>
#include <percept/models/opponent.hpp>

namespace catalogue {

namespace {

std::string dashed(std::string name) {
  std::replace(name.begin(), name.end(), '_', '-');
  return name;
}

/// Cuts at commas, except those within a value: a list of numbers, such as "target=20,30", or a
/// path, which goes on until the name of an option or escapes its comma as "\\,".
Texts settings(const std::string& text, const Parameters& parameters) {
  const auto named = [&](const std::string& setting) {
    return parameters.find(dashed(setting.substr(0, setting.find('='))));
  };
  Texts parts;
  for (const std::string& piece : split(text, ',')) {
    const Parameter* const last = parts.empty() ? nullptr : named(parts.back());
    const bool path = last != nullptr && last->type == "FILE";
    const bool escaped = path && parts.back().ends_with('\\');
    if (escaped) parts.back().pop_back();
    if (escaped || (path && named(piece) == nullptr) ||
        (last != nullptr && percept::strings::parse_number<double>(piece))) {
      parts.back() += "," + piece;
    } else {
      parts.push_back(piece);
    }
  }
  return parts;
}

/// Assigns what follows the colon of `description`.
void configure(Configurable& owner, const std::string& description) {
  const std::size_t colon = description.find(':');
  if (colon == std::string::npos) return;
  for (const std::string& setting : settings(description.substr(colon + 1), owner.parameters)) {
    const std::size_t equals = setting.find('=');
    find_parameter(owner, setting.substr(0, equals))
        .assign(equals == std::string::npos ? "true" : setting.substr(equals + 1));
  }
}

/// `model` again, for the resized `input`.
std::unique_ptr<Model> rescaled(const Model& model, const Input& input) {
  const std::array factors{double(input.grey.rows()) / double(input.original.row),
                           double(input.grey.cols()) / double(input.original.col)};
  auto copy = model.with_defaults();
  for (const Parameter& parameter : model.parameters.all()) {
    const bool position = parameter.type == "ROW,COL" || parameter.type == "R0,C0,R1,C1";
    for (std::string text : parameter.assigned) {
      if (position) {
        Texts moved;
        for (const double x : parse_numbers(parameter.flag(), text, parameter.type)) {
          const double scaled = (x + 0.5) * factors[moved.size() % 2] - 0.5;
          moved.push_back(percept::strings::to_text(x >= 0 ? std::max(scaled, 0.0) : scaled));
        }
        text = join(moved, ",");
      }
      copy->parameters.find(parameter.name)->assign(text);
    }
  }
  if (const Parameter* const ppd = model.parameters.find("ppd");
      ppd != nullptr && ppd->get() != Value()) {
    const double factor = factors[input.original.row > input.original.col ? 0 : 1];
    copy->parameters.find("ppd")->set(
        percept::strings::to_text(std::get<double>(ppd->get()) * factor));
  }
  return copy;
}

/// `work()`, whose complaint about grey levels then says what the file holds.
auto minding_units(const Input& input, const std::invocable auto& work) {
  try {
    return work();
  } catch (const percept::NotGreyLevels&) {
    if (input.units.text.empty()) throw;
    throw percept::Coded(
        percept::NotGreyLevels("this model expects grey levels in [0, 1], but " + input.units.text),
        input.units);
  }
}

/// Checks the parameters, and says which have no effect or disagree with the file.
Notices doubts(const Parameters& parameters, const Input& input) {
  Notices found = parameters.check();
  if (const Parameter* const ppd = parameters.find("ppd"); ppd != nullptr && input.stored_ppd > 0) {
    const double used = as_number(ppd->get()).value_or(0);
    if (std::abs(used - input.stored_ppd) > 1e-3 * input.stored_ppd) {
      found.push_back({codes::stored_ppd,
                       concat("the file stores a ppd of ", input.stored_ppd,
                              ", but the model used ", used, " (--ppd ", input.stored_ppd, ")")});
    }
  }
  return found;
}

}  // namespace

Outcome Model::run(const Input& input, const Context& context) const {
  const Notices found = doubts(parameters, input);
  const std::unique_ptr<Model> copy = input.resized() ? rescaled(*this, input) : nullptr;
  const Model& model = copy ? *copy : *this;
  Outcome outcome = minding_units(input, [&] {
    return input.light.empty() ? model.see(input, context) : model.see_colour(input.light, context);
  });
  if (!outcome.colour.empty()) outcome.percept = percept::luminance_of(outcome.colour);
  outcome.warnings.insert(outcome.warnings.end(), found.begin(), found.end());
  if (copy && parameters.find("ppd") != nullptr)
    outcome.results.emplace_back("resized_ppd", copy->parameters.find("ppd")->get());
  return outcome;
}

std::unique_ptr<Model> Model::with_defaults() const { return make_model(entry_name); }

Colours Model::colours() const {
  return has_own_colour() || opponent_ ? Colours::light
         : sees_colour()               ? Colours::stored
                                       : Colours::none;
}

void Model::declare_colour() {
  if (!has_own_colour() && !sees_colour() && parameters.find("colour") == nullptr)
    parameters.add("colour", opponent_,
                   "Run it on luminance, red-green and blue-yellow, and give a percept in colour");
}

Outcome Model::see_opponents(const percept::ColourImage<float>& image,
                             const Context& context) const {
  const percept::ColourPlanes<float> shown = percept::to_opponent_greys(image);
  Outcome outcome = see({shown[0]}, context);
  percept::ColourPlanes<float> seen{outcome.percept.cast<float>()};
  for (std::size_t c = 1; c < 3; ++c) {
    Outcome channel = see({shown[c]}, {context.seed, context.progress});
    seen[c] = channel.percept.cast<float>();
    for (const Notice& warning : channel.warnings)
      outcome.warnings.push_back(
          {warning.code, concat(c == 1 ? "red-green: " : "blue-yellow: ", warning.text)});
  }
  outcome.colour =
      percept::from_opponent_greys(std::move(seen), shown, {outcome.any_units()}).cast<double>();
  outcome.luminance = true;
  return outcome;
}

std::unique_ptr<Running> Model::start(const Input& input) const {
  if (opponent_)
    throw percept::InvalidArgument(
        "--colour runs a field to its end on one image, so it cannot be stepped or carried on");
  if (!runs_in_time())
    throw percept::InvalidArgument(entry_name + " does not run in time; the neural fields do");
  const Notices found = doubts(parameters, input);
  const std::unique_ptr<Model> copy = input.resized() ? rescaled(*this, input) : nullptr;
  auto running = minding_units(input, [&] { return (copy ? *copy : *this).begin(input); });
  running->warnings.insert(running->warnings.end(), found.begin(), found.end());
  return running;
}

void Model::require_gradient() const {
  if (has_gradient()) return;
  Texts names;
  for (const Entry<Model>& entry : models()) {
    if (entry.make()->has_gradient()) names.push_back(entry.name);
  }
  throw percept::InvalidArgument(
      concat(entry_name, " has no gradient; these have one: ", join(names, ", ")));
}

Image<float> Model::gradient(const Image<float>& image, const Image<float>& weights,
                             const Context& context) const {
  require_gradient();
  if (opponent_)
    throw percept::InvalidArgument("a gradient is of a grey image; leave out --colour");
  parameters.check();
  return pull_back(image, weights, context);
}

percept::ColourImage<float> Model::colour_gradient(const percept::ColourImage<float>& /*image*/,
                                                   const percept::ColourImage<float>& /*weights*/,
                                                   const Context& /*context*/) const {
  throw percept::InvalidArgument(entry_name + " has no gradient in colour");
}

void Running::show(const Input& frame) {
  minding_units(frame, [&] { receive(frame.grey); });
}

void offer_ppd(Model& model, std::optional<double> ppd) {
  Parameter* const parameter = model.parameters.find("ppd");
  if (ppd && parameter != nullptr && !parameter->given())
    parameter->set(percept::strings::to_text(*ppd));
}

void offer_seed(Generator& generator, std::uint64_t seed) {
  Parameter* const parameter = generator.parameters.find("sample");
  if (parameter != nullptr && !parameter->given())
    parameter->set(std::to_string(seed % (1ULL << 53U)));
}

Parameter& find_parameter(Configurable& owner, const std::string& name) {
  if (Parameter* const parameter = owner.parameters.find(dashed(name))) return *parameter;
  Texts names;
  for (const Parameter& parameter : owner.parameters.all()) names.push_back(parameter.name);
  throw percept::InvalidArgument(
      concat(dynamic_cast<Generator*>(&owner) == nullptr ? "the model" : "the stimulus",
             " has no option '", name, "'; it has ", join(names, ", ")));
}

std::unique_ptr<Model> make_model(const std::string& description, const Models& guests) {
  const std::string name = description.substr(0, description.find(':'));
  const auto guest = std::find_if(guests.begin(), guests.end(),
                                  [&](const Entry<Model>& entry) { return entry.name == name; });
  auto model = (guest != guests.end() ? *guest : find_entry(models(), name, "model")).make();
  model->entry_name = name;
  model->declare_colour();
  configure(*model, description);
  return model;
}

std::unique_ptr<Generator> make_generator(const std::string& description) {
  auto generator =
      find_entry(generators(), description.substr(0, description.find(':')), "stimulus").make();
  configure(*generator, description);
  return generator;
}

percept::Pixel parse_pixel(const std::string& flag, const std::string& text) {
  const std::vector<double> numbers = parse_numbers(flag, text, "ROW,COL");
  const auto whole = [](double x) { return Index(std::lround(std::clamp(x, -1e9, 1e9))); };
  return {whole(numbers[0]), whole(numbers[1])};
}

void Columns::add(const Results& row) {
  for (const auto& [name, number] : numbers_in(row)) {
    auto column = std::find_if(columns_.begin(), columns_.end(),
                               [&key = name](const auto& known) { return known.first == key; });
    if (column == columns_.end())
      column = columns_.insert(column, {name, std::vector<double>(std::size_t(rows_), NAN)});
    std::get<std::vector<double>>(column->second).push_back(number);
  }
  ++rows_;
  for (auto& column : columns_)
    std::get<std::vector<double>>(column.second).resize(std::size_t(rows_), NAN);
}

Results warning_results(const Notices& warnings) {
  Texts texts;
  Texts kinds;
  for (const Notice& warning : warnings) {
    texts.push_back(warning.text);
    kinds.push_back(warning.code);
  }
  return {{"warnings", texts}, {"warning_codes", kinds}};
}

std::vector<std::pair<std::string, double>> numbers_in(const Results& results) {
  std::vector<std::pair<std::string, double>> numbers;
  for (const auto& [name, value] : results) {
    if (const std::optional<double> number = as_number(value)) numbers.emplace_back(name, *number);
  }
  for (const auto& [name, value] : results) {
    const auto* list = std::get_if<std::vector<double>>(&value);
    for (std::size_t i = 0; list != nullptr && i < list->size(); ++i)
      numbers.emplace_back(concat(name, "_", i + 1), (*list)[i]);
  }
  return numbers;
}

}  // namespace catalogue
