// Scoring, fitting, sweeping and training, with the user's functions as models.
#include <percept/models/predictive/default_network.hpp>
#include <percept/models/predictive/storage.hpp>

#include "catalogue/folders.hpp"
#include "catalogue/matching.hpp"
#include "catalogue/sweeping.hpp"
#include "catalogue/training.hpp"
#include "python/guest.hpp"

namespace binding {
namespace {

using catalogue::Texts;

py::tuple perform_task(const std::string& kind, const Settings& settings, const py::dict& functions,
                       const Texts& varied, const std::string& record, std::uint64_t seed,
                       const py::object& progress, const py::list& warnings) {
  Caller caller(progress, warnings);
  const catalogue::Host host = host_of(caller, functions, varied);
  const auto task = kind == "fit" ? fit_task(host) : score_task(host);
  assign(settings, {&task->parameters});
  task->record = record;
  catalogue::Findings found;
  caller.serve([&] { found = task->perform({seed, caller.progress()}); });
  return to_python(found);
}

/// From (image, mask or None, ppd or None).
struct Shown {
  explicit Shown(const py::tuple& parts)
      : image(parts[0]),
        mask(parts[1].is_none() ? nullptr : std::make_unique<HeldSource>(parts[1])),
        ppd(parts[2].cast<std::optional<double>>()) {}

  HeldSource image;
  std::unique_ptr<HeldSource> mask;
  std::optional<double> ppd;
};

/// For each image, each of `points` and each seed: (measures, error). `model` is a name, or a
/// function of (image, ppd, [the number of the point]).
py::list sweep_cells(const py::object& model, const Settings& reading,
                     const std::vector<Settings>& points, const Texts& axes, const py::list& images,
                     std::uint64_t seed, Index seeds, bool match, const py::object& progress,
                     const py::list& warnings) {
  Caller caller(progress, warnings);
  const catalogue::Warn warn = caller.warn();
  Readers readers(warn);
  assign(reading, {&readers.parameters});
  readers.images.check();
  std::vector<Shown> shown;
  for (const py::handle& parts : images) shown.emplace_back(parts.cast<py::tuple>());
  const std::string name = py::isinstance<py::str>(model) ? model.cast<std::string>() : "";
  // A match sees colour unasked, and the other columns do not.
  const auto make = [&](const Settings& point, bool matching) {
    auto made = name.empty()
                    ? std::make_unique<Guest>(caller, model, false, Texts{"point"}, matching)
                    : catalogue::make_model(name);
    assign(point, {&made->parameters});
    if (matching) catalogue::Matching::prepare(*made);
    return made;
  };
  for (const Settings& point : points) make(point, match);

  catalogue::Recent<catalogue::Input> inputs;
  catalogue::Recent<catalogue::Targets> masks;
  const auto measure = [&](const percept::SweepCell& cell) {
    const std::size_t i = cell.position("image");
    const auto set_up = [&](bool matching) {
      auto runner = make(points[cell.position("point")], matching);
      offer_ppd(*runner, shown[i].ppd);
      const catalogue::Colours colour = runner->colours();
      return std::pair(std::move(runner), inputs.get(3 * i + std::size_t(colour), [&, i, colour] {
        return readers.images.input(shown[i].image.source(), colour);
      }));
    };
    const auto [runner, input] = set_up(false);
    const catalogue::Context context{seed + cell.position("seed")};
    if (match && !shown[i].mask) throw percept::InvalidArgument("a match needs a mask");
    if (!shown[i].mask)
      return measure_cell(runner->run(input.get(), context), input.get(), nullptr, axes, warn);
    const auto mask = masks.get(i, [&, i] { return readers.masks.read(shown[i].mask->source()); });
    const catalogue::Outcome seen = run_with(*runner, input.get(), &mask.get(), context);
    percept::Measures row = measure_cell(seen, input.get(), &mask.get(), axes, warn);
    if (match) {
      const auto [matcher, light] = set_up(true);
      measure_match(*matcher, light.get(), readers.parameters.given("range"), mask.get(), warn,
                    context, row);
    }
    return row;
  };
  percept::SweepTable table;
  caller.serve([&] {
    using percept::SweepAxis;
    table = percept::sweep(
        {SweepAxis::counting("image", std::ssize(shown)),
         SweepAxis::counting("point", std::ssize(points)), SweepAxis::counting("seed", seeds)},
        [&](const percept::SweepCell& cell) {
          return catalogue::explaining([&] { return measure(cell); });
        },
        {}, caller.progress());
  });
  py::list rows;
  for (const auto& [cell, row] : table.rows)
    rows.append(py::make_tuple(row.measures, to_python(row.error)));
  return rows;
}

py::list masks_for(const Texts& images, const Texts& masks, bool listed, const py::list& warnings) {
  Caller caller(py::none(), warnings);
  Texts paths;
  caller.run([&] { paths = catalogue::pair_masks(images, masks, listed, caller.warn()); });
  py::list all;
  for (const std::string& found : paths) all.append(py::bytes(found));
  return all;
}

py::list images_in(const std::string& path, const Texts& except, const py::list& warnings) {
  Caller caller(py::none(), warnings);
  Texts paths;
  caller.run([&] { paths = catalogue::expand_folders({path}, caller.warn(), except); });
  py::list all;
  for (const std::string& found : paths) all.append(py::bytes(found));
  return all;
}

py::bytes train_network(const py::list& images, const Settings& settings, const std::string& output,
                        std::uint64_t seed, const py::object& progress, const py::list& warnings) {
  Caller caller(progress, warnings);
  catalogue::Parameters parameters;
  catalogue::Training training(caller.warn());
  training.declare(parameters);
  assign(settings, {&parameters});
  std::deque<HeldSource> held;
  std::vector<catalogue::Source> sources;
  for (const py::handle& image : images) sources.push_back(held.emplace_back(image).source());
  std::string bytes;
  caller.run([&] {
    bytes =
        percept::io::encode_network(training.run(sources, output, {seed, caller.progress()}).net);
  });
  return bytes;
}

}  // namespace

void bind_tasks(py::module_& module) {
  module.def("perform", &perform_task);
  module.def("sweep", &sweep_cells);
  module.def("images_in", &images_in);
  module.def("masks_for", &masks_for);
  module.def("train", &train_network);
  module.def("default_network",
             [] { return py::bytes(percept::io::encode_network(percept::default_network())); });
  module.def("read_network", [](const std::string& path) {
    return py::bytes(percept::io::encode_network(percept::io::read_network(path)));
  });
  module.def("write_file", [](const std::string& path, const std::string& bytes) {
    percept::io::write_file(path, bytes);
  });
}

}  // namespace binding
