#include "python/guest.hpp"

namespace binding {

Guest::Guest(Caller& caller, py::handle function, bool differentiable,
             const catalogue::Texts& names, bool takes_colour)
    : caller_(caller),
      function_(function),
      differentiable_(differentiable),
      names_(names),
      takes_colour_(takes_colour),
      values_(names.size()) {
  parameters.add("ppd", ppd_, "Pixels per degree");
  for (std::size_t i = 0; i < names.size(); ++i) parameters.add(names[i], values_[i], "");
}

catalogue::Outcome Guest::see(const catalogue::Input& input,
                              const catalogue::Context& /*context*/) const {
  catalogue::Outcome outcome{input.grey.cast<double>(), {}, false};
  caller_.call([&] {
    outcome.percept = from_array<double>(interpreter::call(
        function_, py::make_tuple(to_array(std::move(outcome.percept)), ppd_, values_)));
  });
  return outcome;
}

catalogue::Outcome Guest::see_colour(const percept::ColourImage<float>& image,
                                     const catalogue::Context& context) const {
  if (!takes_colour_) return see_opponents(image, context);
  catalogue::Outcome outcome{{}, {}, false};
  caller_.call([&] {
    outcome.colour = from_colours(interpreter::call(
        function_, py::make_tuple(to_array(image.cast<double>()), ppd_, values_)));
  });
  return outcome;
}

Image<float> Guest::pull_back(const Image<float>& image, const Image<float>& weights,
                              const catalogue::Context& /*context*/) const {
  Image<double> slope;
  caller_.call([&] {
    slope = from_array<double>(
        interpreter::call(function_.attr("gradient"),
                          py::make_tuple(to_array(Image<double>(image.cast<double>())), ppd_,
                                         to_array(Image<double>(weights.cast<double>())))));
  });
  return slope.cast<float>();
}

catalogue::Host host_of(Caller& caller, const py::dict& functions, const catalogue::Texts& varied) {
  catalogue::Host host{caller.warn()};
  for (const auto& entry : functions) {
    host.guests.push_back({entry.first.cast<std::string>(), "",
                           [&caller, varied, function = entry.second,
                            differentiable = py::hasattr(entry.second, "gradient")] {
                             return std::make_unique<Guest>(caller, function, differentiable,
                                                            varied);
                           }});
  }
  return host;
}

py::tuple to_python(const catalogue::Findings& found) {
  py::dict tables;
  for (const auto& [name, table] : found.tables) {
    py::list rows;
    for (const catalogue::Texts& row : table.rows) {
      py::dict cells;
      for (std::size_t i = 0; i < row.size(); ++i)
        cells[to_python(table.columns[i])] = to_python(row[i]);
      rows.append(cells);
    }
    tables[to_python(name)] = rows;
  }
  return py::make_tuple(to_python(found.results), tables, to_python(found.text));
}

}  // namespace binding
