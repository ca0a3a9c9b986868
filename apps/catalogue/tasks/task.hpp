// Work on a battery of trials, which the program and Python both offer.
#pragma once

#include <percept/io/table.hpp>

#include "catalogue/readers.hpp"

namespace catalogue {

using Tables = std::vector<std::pair<std::string, percept::io::Table>>;

struct Findings {
  Results results{};
  Tables tables{};     // Each is NAME.csv in the output folder.
  std::string text{};  // The same for a reader.
};

/// Says that the defaults of `models` come from a fit to the trials of this `kind`, on which they
/// have just been scored.
inline void note_fitted(Findings& found, const std::string& kind, const Texts& models) {
  if (models.empty()) return;
  found.results.emplace_back("fitted to: " + kind, models);
  found.text +=
      concat("\nFitted to the ", kind, " trials, and so flattered by them: ", join(models, "; "),
             ".\nA fit gives the cross-validated figure.\n");
}

/// What a front end lends to a task.
struct Host {
  Warn warn;
  Models guests{};  // Its own models, which descriptions may then name.
};

class Task : public Configurable {
 public:
  explicit Task(Host lender) : host(std::move(lender)) {}

  /// Writes the folder `output` too, if that is set.
  virtual Findings perform(const Context& context) = 0;

  std::unique_ptr<Model> make(const std::string& description) const {
    return make_model(description, host.guests);
  }
  /// Fails now, before any long work, if save() would.
  void check_output() const {
    if (!output.empty()) percept::io::require_writable_folder(output);
  }
  void save(const Tables& tables, std::vector<percept::io::File> files = {}) const {
    if (output.empty()) return;
    for (const auto& [name, table] : tables)
      files.push_back({name + ".csv", percept::io::encode_csv(table)});
    files.push_back({record_name, record});
    percept::io::write_folder(output, std::move(files));
    Texts stale;
    for (const std::string name : {"people", "people-effects", "sizes", "readings", "parameters"}) {
      std::error_code ignored;
      if (std::ranges::count(tables, name, &Tables::value_type::first) == 0 &&
          std::filesystem::exists(percept::io::Path(output) / (name + ".csv"), ignored))
        stale.push_back(name + ".csv");
    }
    if (!stale.empty())
      host.warn({"earlier-results", concat(output, " also holds ", join(stale, ", "),
                                           ", which this run did not write")});
  }

  Host host;
  std::string output;
  std::string record;  // What made the results, as JSON, from the front end.
};

std::unique_ptr<Task> score_task(Host host);
std::unique_ptr<Task> fit_task(Host host);

/// A model's description with one more setting.
inline std::string extended(const std::string& description, const std::string& setting) {
  return description + (description.find(':') == std::string::npos ? ":" : ",") + setting;
}

}  // namespace catalogue
