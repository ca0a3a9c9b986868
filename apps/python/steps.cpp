// Models taken a step at a time: the neural fields in time, and the stages of the ODOG family.
#include <percept/models/odog.hpp>

#include "python/caller.hpp"

namespace binding {
namespace {

using percept::Volume;

/// A catalogue::Running, with the options that its frames are read by.
class HeldRun {
 public:
  HeldRun(const std::string& name, Settings settings, const py::object& image,
          std::optional<double> ppd, const py::list& warnings)
      : name_(name), settings_(std::move(settings)) {
    const auto model = catalogue::make_model(name);
    read(*model, image, warnings, [&](const catalogue::Input& input, const catalogue::Warn& warn) {
      offer_ppd(*model, ppd);
      running_ = model->start(input);
      for (const percept::Notice& warning : running_->warnings) {
        if (warning.code != catalogue::codes::short_step) warn(warning);
      }
    });
  }
  HeldRun(const HeldRun& other)
      : name_(other.name_), settings_(other.settings_), running_(other.running_->copy()) {}
  HeldRun& operator=(const HeldRun&) = delete;
  ~HeldRun() = default;

  void show(const py::object& image, const py::list& warnings) {
    read(*catalogue::make_model(name_), image, warnings,
         [&](const catalogue::Input& input, const catalogue::Warn& /*warn*/) {
           running_->show(input);
         });
  }

  void advance(std::optional<Index> steps, const py::object& progress, const py::list& warnings) {
    Caller caller(progress, warnings);
    caller.run([&] {
      // Ctrl-C waits for the end of a step, since the field would otherwise be left half stepped.
      percept::detail::stop_signal() = nullptr;
      for (const percept::Notice& warning : running_->advance(steps, caller.progress()))
        caller.warn()(warning);
      if (steps) return;
      for (const percept::Notice& warning : running_->outcome().warnings) caller.warn()(warning);
      for (const percept::Notice& warning : running_->warnings) {
        if (warning.code == catalogue::codes::short_step) caller.warn()(warning);
      }
    });
  }

  py::object rate(const py::object& array) {
    Volume<float> values = from_stack<float>(array);
    Caller(py::none(), py::list()).run([&] { values = running_->rate(values); });
    return to_array(std::move(values));
  }

  catalogue::Running& running() { return *running_; }

 private:
  void read(catalogue::Model& model, const py::object& image, const py::list& warnings,
            const std::function<void(const catalogue::Input&, const catalogue::Warn&)>& use) const {
    Caller caller(py::none(), warnings);
    Readers readers(caller.warn());
    assign(settings_, {&model.parameters, &readers.parameters});
    const HeldSource held(image);
    caller.run([&] { use(readers.images.input(held.source()), caller.warn()); });
  }

  std::string name_;
  Settings settings_;
  std::unique_ptr<catalogue::Running> running_;
};

/// `action` is channels or normalise.
template <percept::Real T>
py::object odog_step(const percept::Odog& odog, const std::string& action,
                     const py::object& array) {
  Caller caller{py::none(), py::list()};
  Volume<T> channels;
  if (action == "channels") {
    const Image<T> image = from_array<T>(array);
    caller.run([&] { channels = odog.channels(image); });
  } else {
    channels = from_stack<T>(array);
    caller.run([&] { channels = odog.normalise(channels); });
  }
  return to_array(std::move(channels));
}

}  // namespace

void bind_steps(py::module_& module) {
  py::class_<HeldRun>(module, "Run", py::module_local())
      .def(py::init<const std::string&, const Settings&, const py::object&, std::optional<double>,
                    const py::list&>())
      .def("copy", [](const HeldRun& run) { return std::make_unique<HeldRun>(run); })
      .def("show", &HeldRun::show)
      .def("advance", &HeldRun::advance)
      .def("rate", &HeldRun::rate)
      .def("percept", [](HeldRun& run) { return to_array(run.running().outcome().percept); })
      .def("field", [](HeldRun& run) { return to_array(Volume<float>(run.running().field())); })
      .def("set_field",
           [](HeldRun& run, const py::object& array) {
             run.running().set_field(from_stack<float>(array));
           })
      .def("state", [](HeldRun& run) {
        const auto [steps, time, overshoot, stopped, converged] = run.running().state();
        return py::make_tuple(steps, time, overshoot, stopped, converged);
      });
  module.def(
      "odog_step",
      [](int normalisation, const std::array<double, 5>& numbers, std::optional<double> padding,
         const std::string& action, const py::object& array) -> py::object {
        const auto [ppd, display, n, k, m] = numbers;
        const percept::Odog odog(
            {ppd, percept::Normalisation(normalisation), display, n, k, m, padding});
        if (array.is_none()) return py::none();
        return array.attr("itemsize").cast<int>() == 4 ? odog_step<float>(odog, action, array)
                                                       : odog_step<double>(odog, action, array);
      });
}

}  // namespace binding
