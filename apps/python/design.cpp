// Gradients, and the figures that they design.
#include <percept/transforms/colour.hpp>

#include "catalogue/designing.hpp"
#include "python/guest.hpp"

namespace binding {
namespace {

py::object model_gradient(const std::string& name, const Settings& settings,
                          const py::object& image, std::optional<double> ppd,
                          const py::object& weights, std::uint64_t seed, const py::object& progress,
                          const py::list& warnings) {
  Caller caller(progress, warnings);
  const auto model = catalogue::make_model(name);
  model->require_gradient();
  assign(settings, {&model->parameters});
  offer_ppd(*model, ppd);
  const HeldSource held(image);
  const bool coloured = weights.attr("ndim").cast<int>() == 3;
  Image<double> grey = coloured ? Image<double>() : from_array<double>(weights);
  percept::ColourImage<double> colour =
      coloured ? from_colours(weights) : percept::ColourImage<double>();
  caller.run([&] {
    for (const percept::Notice& warning : model->parameters.check()) caller.warn()(warning);
    const catalogue::Input input =
        catalogue::ImageReader(caller.warn()).input(held.source(), model->colours());
    if (coloured == input.light.empty()) {
      throw percept::InvalidArgument(
          coloured ? "the percept is grey, so weights must be (rows, cols)"
                   : "the percept is in colour, so weights must be (rows, cols, 3)");
    }
    const catalogue::Context context{seed, caller.progress()};
    if (coloured) {
      colour = model->colour_gradient(input.light, colour.cast<float>(), context).cast<double>();
    } else {
      grey = model->gradient(input.grey, grey.cast<float>(), context).cast<double>();
    }
  });
  return coloured ? to_array(colour) : to_array(std::move(grey));
}

/// (image, findings). Without a `start`, it begins from noise.
py::tuple design_figure(const std::string& description, const Settings& settings,
                        const py::dict& functions, const py::object& start, const py::object& mask,
                        std::optional<double> ppd, std::uint64_t seed, const py::object& progress,
                        const py::list& warnings) {
  Caller caller(progress, warnings);
  catalogue::Designing designing(host_of(caller, functions));
  Readers readers(caller.warn());
  designing.ppd = ppd;
  assign(settings, {&designing.parameters, &readers.parameters});
  const auto held_start = start.is_none() ? nullptr : std::make_unique<HeldSource>(start);
  const auto held_mask = mask.is_none() ? nullptr : std::make_unique<HeldSource>(mask);
  catalogue::Designing::Designed made;
  caller.serve([&] {
    std::optional<catalogue::Input> input;
    std::optional<catalogue::Targets> targets;
    if (held_start) input = readers.images.input(held_start->source());
    if (held_mask) targets = readers.masks.read(held_mask->source());
    made = designing.run(description, input, targets ? &*targets : nullptr, std::identity(),
                         {seed, caller.progress()});
    if (readers.images.srgb()) made.image = percept::linear_to_srgb(made.image);
  });
  return py::make_tuple(to_array(std::move(made.image)), to_python(made.findings));
}

}  // namespace

void bind_design(py::module_& module) {
  module.def("gradient", &model_gradient);
  module.def("design", &design_figure);
}

}  // namespace binding
