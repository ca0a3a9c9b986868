#include "catalogue/tasks/sizes.hpp"

#include <algorithm>
#include <map>

#include "catalogue/aligned.hpp"

namespace catalogue {
namespace {

namespace io = percept::io;

constexpr auto sizes_title = "Sizes: the RMS error in people's units, weighted by 1 / sem^2";
constexpr auto trivial_rule = "no illusion, and a square root";

}  // namespace

void Sizes::record(const std::string& name, const Experiment& experiment,
                   const percept::Prediction& set) {
  if (std::count(models_.begin(), models_.end(), name) == 0) models_.push_back(name);
  records_.push_back(
      {name, experiment.name, set, percept::misfit(set.values, experiment.readings())});
}

void Sizes::record_trivial_rule() {
  const percept::Observer<float> plain{
      [](const Image<float>& image, double /*ppd*/) -> Image<double> {
        return (image.sign() * image.abs().sqrt()).cast<double>();
      },
      [](const percept::ColourImage<float>& image, double /*ppd*/) {
        return image.cast<double>();
      }};
  for (const Experiment& experiment : experiments)
    record(trivial_rule, experiment, percept::predict(plain, experiment));
}

const Sizes::Record* Sizes::find(const std::string& model, const Experiment& experiment) const {
  for (const Record& record : records_) {
    if (record.model == model && record.experiment == experiment.name) return &record;
  }
  return nullptr;
}

io::Table Sizes::summary() const {
  io::Table table{{"model"}};
  for (const Experiment& experiment : experiments)
    table.columns.push_back(concat(experiment.name, " (", experiment.unit, ")"));
  for (const std::string& model : models_) {
    Texts& row = table.rows.emplace_back(Texts{model});
    for (const Experiment& experiment : experiments) {
      const Record* const record = find(model, experiment);
      row.push_back(record == nullptr ? "-"
                                      : percept::strings::to_text(record->misfit.weighted, 3));
      if (record != nullptr && !record->set.found.all())
        row.back() += concat(" (", (!record->set.found).count(), " unmatched)");
    }
  }
  return table;
}

void Sizes::report(Findings& found) const {
  io::Table sizes{{"model", "experiment", "unit", "readings", "unmatched", "rms", "weighted_rms",
                   "chi_square", "source"}};
  io::Table readings{{"model", "experiment", "condition", "family", "curve", "x", "people", "sem",
                      "value", "matched"}};
  for (const std::string& model : models_) {
    for (const Experiment& experiment : experiments) {
      const Record* const record = find(model, experiment);
      if (record == nullptr) continue;
      const auto& [values, matched] = record->set;
      const auto [rms, weighted, chi_square] = record->misfit;
      sizes.add(model, experiment.name, experiment.unit, values.size(), (!matched).count(), rms,
                weighted, std::isnan(chi_square) ? "" : percept::strings::to_text(chi_square),
                experiment.source);
      found.results.emplace_back(concat("error ", experiment.name, ": ", model), weighted);
      for (Index i = 0; const auto& condition : experiment.conditions) {
        for (const auto& [curve, x, value, sem] : condition.readings) {
          readings.add(model, experiment.name, condition.name, condition.family, curve, x, value,
                       sem == 0 ? "" : percept::strings::to_text(sem), values[i],
                       matched[i] ? "yes" : "no");
          ++i;
        }
      }
    }
  }
  found.tables.insert(found.tables.end(), {{"sizes", sizes}, {"readings", readings}});
  if (!records_.empty())
    found.text += (found.text.empty() ? "" : "\n") + aligned(sizes_title, summary());
}

std::vector<io::Plot> Sizes::plots() const {
  std::vector<io::Plot> all;
  for (const Experiment& experiment : experiments) {
    const std::vector<percept::Reading> readings = experiment.readings();
    std::map<std::string, std::vector<std::size_t>> curves;
    for (std::size_t i = 0; i < readings.size(); ++i) curves[readings[i].curve].push_back(i);
    for (auto& [curve, members] : curves) {
      std::ranges::stable_sort(members, {}, [&](std::size_t i) { return readings[i].x; });
      io::Series people{"people", {}, {}, io::Mark::dots};
      for (const std::size_t i : members) {
        people.x.push_back(readings[i].x);
        people.y.push_back(readings[i].value);
        people.error.push_back(readings[i].sem);
      }
      io::Plot& plot = all.emplace_back(io::Plot{
          concat(experiment.name, ": ", curve), experiment.variable, experiment.unit, {people}});
      for (const std::string& model : models_) {
        const Record* const record = find(model, experiment);
        io::Series& series = plot.series.emplace_back(io::Series{model, people.x, {}});
        if (model == trivial_rule) series.mark = io::Mark::dashed;
        for (const std::size_t i : members)
          series.y.push_back(record != nullptr && record->set.found[Index(i)]
                                 ? record->set.values[Index(i)]
                                 : NAN);
      }
    }
  }
  return all;
}

void Sizes::show(io::Report& page) const {
  if (records_.empty()) return;
  page.heading(sizes_title)
      .text(
          "Each model takes the observer's place: it makes the match, or its brightness is scaled "
          "as people's was. Where nothing in range matches, the closest value counts, and the plot "
          "has a gap. The bars are one standard error either way.")
      .table(summary());
  for (const io::Plot& plot : plots()) page.plot(plot);
}

}  // namespace catalogue
