// The lifts.
#include <percept/transforms/edge_lift.hpp>
#include <percept/transforms/gabor_lift.hpp>

#include "python/parts.hpp"

namespace binding {
namespace {

/// `action` is lift, energy or project.
template <percept::Real T, percept::Lift L>
py::object apply_lift(const L& lift, const std::string& action, const py::object& array) {
  Caller caller{py::none(), py::list()};
  Image<T> image;
  percept::Volume<T> field;
  if (action == "project") {
    field = from_stack<T>(array);
    caller.run([&] { image = lift.project(field); });
    return to_array(std::move(image));
  }
  image = from_array<T>(array);
  caller.run([&] {
    if constexpr (std::same_as<L, percept::GaborLift>) {
      field = action == "energy" ? lift.energy(image) : lift.lift(image);
    } else {
      field = lift.lift(image);
    }
  });
  return to_array(std::move(field));
}

/// With no array, it only checks the options.
py::object use_lift(const std::string& kind, const py::dict& given, const std::string& action,
                    const py::object& array) {
  const auto with = [&](const auto& lift) -> py::object {
    if (array.is_none()) return py::none();
    return array.attr("itemsize").cast<int>() == 4 ? apply_lift<float>(lift, action, array)
                                                   : apply_lift<double>(lift, action, array);
  };
  if (kind == "CakeLift") {
    percept::CakeOptions options;
    take(given, "orientations", options.orientations);
    if (given["filters"].cast<std::string>() == "published")
      options.filters = percept::CakeFilters::published;
    return with(percept::CakeLift(options));
  }
  if (kind == "GaborLift") {
    percept::GaborOptions options;
    take(given, "orientations", options.orientations);
    take(given, "wavelength", options.wavelength);
    take(given, "sigma", options.sigma);
    return with(percept::GaborLift(options));
  }
  percept::EdgeLiftOptions options;
  take(given, "orientations", options.orientations);
  take(given, "frequency", options.frequency);
  take(given, "order", options.order);
  take(given, "tuning", options.tuning);
  take(given, "smoothing", options.smoothing);
  return with(percept::EdgeLift(options));
}

}  // namespace

void bind_parts(py::module_& module) {
  module.def("lift", &use_lift);
  bind_solvers(module);
  bind_spiking(module);
}

}  // namespace binding
