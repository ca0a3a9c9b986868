// Matches.
#include "catalogue/matching.hpp"
#include "python/guest.hpp"

namespace binding {
namespace {

/// `model` is a name, or a function of (image, ppd, []).
py::dict find_match(const py::object& model, const Settings& settings, const py::object& image,
                    const py::object& mask, std::optional<double> ppd, std::uint64_t seed,
                    const py::object& progress, const py::list& warnings) {
  Caller caller(progress, warnings);
  const auto matcher =
      py::isinstance<py::str>(model)
          ? catalogue::make_model(model.cast<std::string>())
          : std::make_unique<Guest>(caller, model, false, catalogue::Texts(), true);
  catalogue::Matching matching;
  Readers readers(caller.warn());
  assign(settings, {&matcher->parameters, &matching.parameters, &readers.parameters});
  offer_ppd(*matcher, ppd);
  catalogue::Matching::prepare(*matcher);
  const HeldSource held(image);
  const HeldSource held_mask(mask);
  catalogue::Results results;
  caller.serve([&] {
    const catalogue::Targets targets = readers.masks.read(held_mask.source());
    const catalogue::Input input = readers.images.input(held.source(), matcher->colours());
    results = matching.run(*matcher, input, readers.parameters.given("range"), targets,
                           caller.warn(), {seed, caller.progress()});
  });
  return to_python(results);
}

}  // namespace

void bind_match(py::module_& module) { module.def("match", &find_match); }

}  // namespace binding
