// A user's own trials: trials.csv, and the images and masks that it names.
#include <map>
#include <percept/io/detail/records.hpp>

#include "catalogue/matching.hpp"
#include "catalogue/tasks/bench.hpp"

namespace catalogue {
namespace {

using percept::detail::lower_case;
using percept::detail::replace_all;
using percept::detail::trim;

class Row {
 public:
  Row(const io::Table& table, std::size_t index) : table_(table), index_(index) {}

  std::string operator[](const std::string& column) const {
    const auto at = table_.find(column);
    return std::string(at ? trim(table_.rows[index_][*at]) : "");
  }

  std::string needed(const std::string& column) const {
    std::string text = (*this)[column];
    if (text.empty())
      throw io::FormatError(concat("trial ", index_ + 1, " has nothing under '", column, "'"));
    return text;
  }

  [[noreturn]] void refuse(const std::string& column, const std::string& rule) const {
    throw io::FormatError(
        concat(column, " is '", (*this)[column], "' in trial ", index_ + 1, "; it must be ", rule));
  }

 private:
  const io::Table& table_;
  std::size_t index_;
};

double expectation(const Row& row) {
  const std::string word = lower_case(row.needed("expected"));
  const auto number = percept::detail::cell_number(word);
  if (number && std::isfinite(*number)) return *number;
  if (!row["series"].empty()) row.refuse("expected", "a number, since the trial is in a series");
  if (word == "brighter" || word == "lighter" || word == "+") return 1;
  if (word == "darker" || word == "-") return -1;
  if (word == "same" || word == "none") return 0;
  row.refuse("expected", "a number, or brighter, darker or same");
}

double resolution(const Row& row) {
  if (row["ppd"].empty()) return 0;
  const auto ppd = percept::detail::cell_number(row["ppd"]);
  if (!(ppd && *ppd > 0 && std::isfinite(*ppd))) row.refuse("ppd", "a positive number");
  return *ppd;
}

std::optional<double> abscissa(const Row& row) {
  if (row["x"].empty()) return {};
  const auto x = percept::detail::cell_number(row["x"]);
  if (!x || !std::isfinite(*x)) row.refuse("x", "a number");
  return x;
}

bool was_measured(const Row& row) {
  const std::string word = lower_case(row["evidence"]);
  if (word.empty()) return lower_case(row["source"]).find("model-labelled") == std::string::npos;
  if (word != "measured" && word != "model-labelled")
    row.refuse("evidence", "measured or model-labelled");
  return word == "measured";
}

percept::Mask targets(const Row& row, const Targets& found) {
  const std::string target = row["target"];
  if (target.empty()) return found.pair();
  if (target != "1" && target != "2") row.refuse("target", "1 or 2");
  if (found.labels.size() != 1) row.refuse("target", "empty, since its mask has several labels");
  return (found.mask == found.labels[0]).cast<int>() * (target == "1" ? 1 : 2);
}

Trial describe(const Row& row, const std::string& name) {
  Trial trial{{},
              name,
              row["family"],
              expectation(row),
              row["source"],
              resolution(row),
              was_measured(row),
              {},
              row["series"]};
  if (!trial.series.empty() && !trial.measured)
    row.refuse("series", "empty, since a model-labelled trial has no measured size");
  const double sem = percept::detail::cell_number(row["sem"]).value_or(0);
  if (sem > 0 && std::isfinite(sem)) trial.sem = sem;
  if (const auto x = abscissa(row)) trial.point = {"x", *x};
  if (trial.family.empty()) trial.family = name;
  for (const std::string& other : split(row["exceeds"], '|')) {
    if (!trim(other).empty()) trial.exceeds.emplace_back(trim(other));
  }
  return trial;
}

/// The numbers in a cell, apart by spaces; `otherwise` if there are none.
std::vector<double> numbers_of(const Row& row, const std::string& column,
                               const std::vector<double>& otherwise) {
  std::vector<double> numbers;
  for (const std::string& word : split(row[column], ' ')) {
    if (word.empty()) continue;
    const auto number = percept::detail::cell_number(word);
    if (!number || !std::isfinite(*number)) row.refuse(column, "a number");
    numbers.push_back(*number);
  }
  return numbers.empty() ? otherwise : numbers;
}

/// Adds a row that has a `match` to the experiment that its series names.
void add_match(const Row& row, const Input& input, const percept::Mask& mask, bool ranged,
               double ppd, Experiments& experiments) {
  for (const char* column : {"expected", "exceeds", "showing_of", "target"}) {
    if (!row[column].empty()) row.refuse(column, "empty, since the row has a match");
  }
  if (!was_measured(row)) row.refuse("evidence", "measured, since the row has a match");
  const bool colour = !input.light.empty();
  const std::vector<double> values = numbers_of(row, "match", {});
  if (values.size() != (colour ? 3 : 1))
    row.refuse("match", "one number, or red, green and blue for an image in colour");
  const std::vector<double> sems = numbers_of(row, "sem", {0});
  if ((sems.size() != 1 && sems.size() != values.size()) || std::ranges::min(sems) < 0)
    row.refuse("sem", "at least 0, and one number or as many as the match has");

  const std::string name = row["series"].empty() ? (colour ? "colours" : "matches") : row["series"];
  auto experiment = std::ranges::find(experiments, name, &Experiment::name);
  const ImageUnits units{ranged ? input.range : io::Range{}, input.srgb};
  const Experiment::Conversion convert = [=](const percept::Colour& match, const percept::Colour&) {
    const percept::Colour value = units.of(match);
    return std::vector(value.begin(), value.begin() + (colour ? 3 : 1));
  };
  if (experiment == experiments.end()) {
    experiment = experiments.insert(experiment, {name, "x", "the image's units", row["source"],
                                                 percept::Procedure::match, convert});
  }
  const percept::Colour probe = percept::Colour::Constant(0.25);
  if (experiment->convert(probe, probe) != convert(probe, probe))
    row.refuse("series", "another, since its image is not in the units of the series' first");
  if (std::ranges::min(sems) == 0)
    experiment->doubt = std::abs(units.of(1.0) - units.of(0.0)) / 100;

  const std::string title = row["image"];
  percept::Condition<float> condition{title, row["family"].empty() ? title : row["family"],
                                      percept::Stimulus<float>{input.grey, mask}, ppd};
  if (colour) condition.display = percept::ColourStimulus<float>{input.light, mask};
  const double x = abscissa(row).value_or(double(experiment->conditions.size() + 1));
  for (std::size_t c = 0; c < values.size(); ++c)
    condition.readings.push_back({colour ? std::array{"red", "green", "blue"}[c] : "match", x,
                                  values[c], sems[c % sems.size()]});
  experiment->conditions.push_back(std::move(condition));
}

void warn_of_unread(Texts columns, const Warn& warn) {
  const Texts known{"image",  "mask",     "expected", "sem",    "compare",
                    "family", "ppd",      "exceeds",  "series", "showing_of",
                    "target", "evidence", "source",   "match",  "x"};
  std::erase_if(columns, [&](const std::string& column) {
    return column.empty() || std::count(known.begin(), known.end(), column) > 0;
  });
  if (columns.empty()) return;
  warn({"unread-columns", concat("trials.csv: nothing reads '", join(columns, "', '"),
                                 "'; the columns are ", join(known, ", "))});
}

}  // namespace

FolderTrials read_trials(const io::Path& folder, const ImageReader& images, const MaskReader& masks,
                         bool ranged, double ppd, const Warn& warn) {
  const auto locate = [&](const std::string& file) {
    return (folder / replace_all(file, "\\", "/")).string();
  };
  return io::decode_file(folder / "trials.csv", [&](std::string_view bytes) {
    const io::Table table = io::decode_table(bytes, "image");
    warn_of_unread(table.columns, warn);
    FolderTrials found;
    auto& [trials, experiments, coloured] = found;
    std::map<std::string, std::pair<std::size_t, Row>> firsts;  // Of the trials that have a name.
    for (std::size_t i = 0; i < table.rows.size(); ++i) {
      const Row row(table, i);
      const std::string image = row.needed("image");
      const std::string mask = row.needed("mask");
      if (!row["match"].empty()) {
        const Input input = images.input({locate(image)}, Colours::light);
        const percept::Mask pair = masks.read({locate(mask)}, row["compare"]).pair();
        percept::detail::require_same_size(mask, pair, input.grey);
        add_match(row, input, pair, ranged, row["ppd"].empty() ? ppd : resolution(row),
                  experiments);
        continue;
      }
      const std::string name = row["showing_of"];
      const auto first = firsts.find(name);
      percept::Stimulus<float>* showing = nullptr;
      if (first == firsts.end()) {
        if (!name.empty()) firsts.try_emplace(name, trials.size(), row);
        showing = &trials.emplace_back(describe(row, name.empty() ? image : name));
      } else {
        for (const char* column : {"expected", "family", "ppd", "evidence", "series", "exceeds"}) {
          if (!row[column].empty() && row[column] != first->second.second[column])
            row.refuse(column, "empty, or as in the first showing of " + name);
        }
        showing = &trials[first->second.first].repeats.emplace_back();
      }
      Input shown = images.read_trial(
          locate(image), resolution(first == firsts.end() ? row : first->second.second));
      if (shown.chromatic) coloured = image;
      *showing = {std::move(shown.grey), targets(row, masks.read({locate(mask)}, row["compare"]))};
      percept::detail::require_same_size(mask, showing->mask, showing->image);
    }
    if (trials.empty() && experiments.empty()) throw io::FormatError("it lists no trials");
    return found;
  });
}

}  // namespace catalogue
