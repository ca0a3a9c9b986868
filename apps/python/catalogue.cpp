// Listing the catalogue, running its models and drawing its stimuli.
#include <percept/io/image.hpp>

#include "catalogue/designing.hpp"
#include "catalogue/matching.hpp"
#include "catalogue/training.hpp"
#include "python/caller.hpp"

namespace binding {
namespace {

template <std::derived_from<catalogue::Configurable> T>
py::dict summaries(const std::vector<catalogue::Entry<T>>& entries) {
  py::dict all;
  for (const auto& entry : entries) all[to_python(entry.name)] = entry.summary;
  return all;
}

py::list describe_parameters(const catalogue::Parameters& parameters) {
  py::list all;
  for (const catalogue::Parameter& p : parameters.all()) {
    if (p.positional() || p.required) continue;
    all.append(py::make_tuple(p.name, p.help, p.type, p.kind == catalogue::Parameter::Kind::list,
                              p.get(), p.presets, p.preset_defaults, p.written));
  }
  return all;
}

py::list describe(const std::string& kind, const std::string& name) {
  if (kind == "model")
    return describe_parameters(
        catalogue::make_model(find_entry(catalogue::models(), name, kind).name)->parameters);
  if (kind == "stimulus") return describe_parameters(catalogue::make_generator(name)->parameters);
  if (kind == "score") return describe_parameters(catalogue::score_task({})->parameters);
  if (kind == "fit") return describe_parameters(catalogue::fit_task({})->parameters);
  if (kind == "design") return describe_parameters(catalogue::Designing({}).parameters);
  if (kind == "match") return describe_parameters(catalogue::Matching().parameters);
  if (kind == "readers") return describe_parameters(Readers({}).parameters);
  catalogue::Parameters parameters;
  catalogue::Training training({});
  training.declare(parameters);
  return describe_parameters(parameters);
}

/// The options that a model's description sets.
py::list given_in(const std::string& description) {
  const auto model = catalogue::make_model(description);
  py::list all;
  for (const catalogue::Parameter& p : model->parameters.all()) {
    if (p.given())
      all.append(py::make_tuple(p.name, p.kind == catalogue::Parameter::Kind::list, p.assigned));
  }
  return all;
}

/// Refuses bad settings without running anything.
void check_model(const std::string& name, const Settings& settings) {
  const auto model = catalogue::make_model(name);
  Readers readers({});
  assign(settings, {&model->parameters, &readers.parameters});
  model->parameters.check();
  readers.images.check();
}

py::tuple run_model(const std::string& name, const Settings& settings, const py::object& image,
                    const py::object& mask, std::optional<double> ppd, std::uint64_t seed,
                    const py::object& progress, const py::list& warnings) {
  Caller caller(progress, warnings);
  const catalogue::Warn warn = caller.warn();
  const auto model = catalogue::make_model(name);
  Readers readers(warn);
  assign(settings, {&model->parameters, &readers.parameters});
  offer_ppd(*model, ppd);
  const HeldSource held(image);
  const auto held_mask = mask.is_none() ? nullptr : std::make_unique<HeldSource>(mask);
  catalogue::Outcome outcome;
  caller.run([&] {
    std::optional<catalogue::Targets> targets;
    if (held_mask) targets = readers.masks.read(held_mask->source());
    for (const std::string option : {"compare", "mask-variable"}) {
      if (!targets && readers.parameters.given(option))
        warn({catalogue::codes::no_effect, "--" + option + " has no effect without --mask"});
    }
    const catalogue::Input input = readers.images.input(held.source(), model->colours());
    outcome =
        run_with(*model, input, targets ? &*targets : nullptr, {seed, caller.progress(), true});
    for (const percept::Notice& warning : outcome.warnings) warn(warning);
    if (targets) {
      for (auto& mean : targets->report(outcome, input, warn))
        outcome.results.push_back(std::move(mean));
    }
    if (!outcome.files.empty()) percept::io::write_files(outcome.files);
  });
  py::dict results = to_python(outcome.results);
  py::dict arrays;
  for (auto& [key, array] : outcome.arrays)
    arrays[to_python(key)] = to_array(std::move(array.values), array.shape);
  return py::make_tuple(
      outcome.colour.empty() ? to_array(std::move(outcome.percept)) : to_array(outcome.colour),
      results, arrays, outcome.luminance);
}

/// The grey image that a model would receive, and the stored values of its black and white.
py::tuple read_grey(const py::object& image, const py::list& warnings) {
  Caller caller(py::none(), warnings);
  const HeldSource held(image);
  percept::io::Picture<double> picture;
  caller.run(
      [&] { picture = catalogue::ImageReader(caller.warn()).picture<double>(held.source()); });
  return py::make_tuple(to_array(std::move(picture.grey)), picture.range.black,
                        picture.range.white);
}

py::tuple draw_stimulus(const std::string& name, const Settings& settings,
                        const py::list& warnings) {
  Caller caller(py::none(), warnings);
  const auto generator = catalogue::make_generator(name);
  assign(settings, {&generator->parameters});
  percept::Stimulus<double> drawn;
  percept::ColourImage<double> colour;
  caller.run([&] {
    drawn = generator->draw();
    colour = generator->draw_colour();
    for (const percept::Notice& warning : generator->parameters.check()) caller.warn()(warning);
  });
  const catalogue::Parameter* const ppd = generator->parameters.find("ppd");
  return py::make_tuple(colour.empty() ? to_array(std::move(drawn.image)) : to_array(colour),
                        to_array(Image<double>(drawn.mask.cast<double>())),
                        ppd == nullptr ? catalogue::Value() : ppd->get());
}

py::bytes png_bytes(const py::object& array, bool luminance) {
  namespace io = percept::io;
  if (array.attr("ndim").cast<int>() == 3)
    return io::encode_image(from_colours(array), io::Format::png);
  const Image<double> image = from_array<double>(array);
  return io::encode_image(image, io::Format::png,
                          {.range = luminance ? io::Range{} : io::full_range(image)});
}

}  // namespace

void bind_catalogue(py::module_& module) {
  module.def("models", [] { return summaries(catalogue::models()); });
  module.def("stimuli", [] { return summaries(catalogue::generators()); });
  module.def("describe", &describe);
  module.def("given", &given_in);
  module.def("check", &check_model);
  module.def("run", &run_model);
  module.def("read", &read_grey);
  module.def("draw", &draw_stimulus);
  module.def("png", &png_bytes);
}

}  // namespace binding
