#include "catalogue/tasks/choice_files.hpp"

#include <map>
#include <percept/core/measures.hpp>
#include <percept/io/detail/records.hpp>
#include <percept/io/table.hpp>

#include "catalogue/folders.hpp"

namespace catalogue {
namespace {

using percept::detail::lower_case;
using percept::detail::trim;
using percept::io::FormatError;

/// The rows of one file that show an image. The others are instructions, breaks and the like.
class Session {
 public:
  Session(std::string_view bytes, const std::string& image_column)
      : table_(percept::io::decode_table(bytes, lower_case(image_column))) {
    std::erase_if(table_.rows, [&](const Texts& row) { return absent(cell(row, image_column)); });
  }

  const std::vector<Texts>& rows() const { return table_.rows; }
  bool has(const std::string& column) const { return table_.find(lower_case(column)).has_value(); }

  std::string cell(const Texts& row, const std::string& column) const {
    const auto at = table_.find(lower_case(column));
    return std::string(at ? trim(row[*at]) : "");
  }

  double number(const Texts& row, const std::string& column) const {
    const auto value = percept::detail::cell_number(cell(row, column));
    if (value && percept::detail::is_finite(*value)) return *value;
    throw FormatError(concat("'", cell(row, column), "' under '", column, "' is no number"));
  }

  /// Without the brackets of a list, such as ['left']; empty if there was no response.
  std::string key(const Texts& row, const std::string& column) const {
    const std::string text = lower_case(std::string(trim(cell(row, column), "[]'\" ")));
    return absent(text) ? "" : text;
  }

  /// `given`; or else the one column of keys, or the one named response, that has any.
  std::string response_column(const std::string& given) const {
    if (!given.empty() && !has(given)) throw FormatError("there is no column '" + given + "'");
    if (!given.empty()) return given;
    Texts found;
    for (const std::string& column : table_.columns) {
      const auto answers = [&](const Texts& row) { return !key(row, column).empty(); };
      if ((column.ends_with(".keys") || column == "response") &&
          std::any_of(rows().begin(), rows().end(), answers))
        found.push_back(column);
    }
    // Newer versions repeat a component's column under the name of its loop.
    const Texts all = found;
    std::erase_if(found, [&](const std::string& column) {
      return std::any_of(all.begin(), all.end(),
                         [&](const std::string& other) { return column.ends_with("." + other); });
    });
    if (found.size() == 1) return found[0];
    throw FormatError(
        found.empty()
            ? "no column ending in .keys holds the responses; name it with --response-column"
            : "the responses may be under " + join(found, " or ") +
                  "; name one with --response-column");
  }

 private:
  static bool absent(const std::string& text) { return text.empty() || lower_case(text) == "none"; }

  percept::io::Table table_;
};

/// One name for a file, however its path is spelt.
percept::io::Path resolved(const percept::io::Path& path) {
  std::error_code error;
  const percept::io::Path found = std::filesystem::canonical(path, error);
  return error ? path : found;
}

/// PsychoPy saves into a folder below the experiment's, from which it names the images.
std::string find_beside(const percept::io::Path& table, const std::string& name) {
  const percept::io::Path file = percept::detail::replace_all(name, "\\", "/");
  for (const percept::io::Path& path :
       {table.parent_path() / file, table.parent_path() / ".." / file, file}) {
    if (std::error_code ignored; std::filesystem::exists(path, ignored))
      return resolved(path).string();
  }
  throw FormatError("'" + name + "' is neither beside this file nor in the folder above it");
}

/// Whether `key` chose target 1. An arrow points to a target, and a digit names one.
bool chose_first(const std::string& key, const Texts& keys, const percept::Mask& mask) {
  if (!keys.empty()) {
    if (key != keys[0] && key != keys[1])
      throw FormatError(
          concat("a response is '", key, "', but --keys has ", keys[0], " and ", keys[1]));
    return key == keys[0];
  }
  if (key == "1" || key == "2") return key == "1";
  const bool across = key == "left" || key == "right";
  if (!across && key != "up" && key != "down")
    throw FormatError("a response is '" + key +
                      "'; say which keys choose targets 1 and 2, with --keys A,B");
  const auto apart = [&](bool columns) {
    return percept::target_difference(
        Image<double>::NullaryExpr(mask.rows(), mask.cols(),
                                   [=](Index y, Index x) { return double(columns ? x : y); }),
        mask);
  };
  if (std::abs(apart(across)) <= std::abs(apart(!across)) / 2)
    throw FormatError("a response is '" + key +
                      "', but neither target lies that way; give --keys A,B");
  return (apart(across) < 0) == (key == "left" || key == "up");
}

}  // namespace

void ChoiceFiles::declare(Parameters& parameters) {
  parameters.add("choices", paths_,
                 "Fit by maximum likelihood to which target looked lighter on each trial: a CSV as "
                 "PsychoPy saves it, or a folder of them; repeat for more",
                 "DIR");
  const auto chosen = [this] { return wanted(); };
  const std::string reason = "without --choices";
  parameters.add("mask", mask_, "The two targets, for trials that have no column mask")
      .idle_unless(chosen, reason);
  parameters.add("image-column", image_column_, "The column that names each trial's image", "NAME")
      .idle_unless(chosen, reason);
  parameters
      .add("response-column", response_column_,
           "That of the key pressed; by default the one that ends in .keys", "NAME")
      .idle_unless(chosen, reason);
  parameters
      .add("keys", keys_,
           "Those that choose target 1 and target 2; by default 1 and 2, or the arrow towards a "
           "target",
           "A,B")
      .idle_unless(chosen, reason);
  parameters
      .add("axis", axis_,
           "The column to plot choices against; by default the targets' real difference", "NAME")
      .idle_unless(chosen, reason);
}

std::vector<Chosen> ChoiceFiles::read(const ImageReader& images, const MaskReader& masks,
                                      Colours colours, const Warn& warn) const {
  const Texts keys = keys_.empty() ? Texts() : split(lower_case(keys_), ',');
  if (!keys.empty() && (keys.size() != 2 || keys[0] == keys[1]))
    throw percept::InvalidArgument("--keys is '" + keys_ + "'; it must name two keys, as A,B");
  std::map<percept::io::Path, percept::io::Path> files;
  for (const std::string& path : paths_) {
    if (!is_folder(path)) {
      files.try_emplace(resolved(path), path);
      continue;
    }
    for (const auto& entry : std::filesystem::directory_iterator(path)) {
      if (lower_case(entry.path().extension().string()) == ".csv")
        files.try_emplace(resolved(entry.path()), entry.path());
    }
  }
  std::vector<Chosen> stimuli;
  std::map<Texts, std::size_t> known;
  Index unanswered = 0;
  for (const auto& entry : files) {
    const percept::io::Path& file = entry.second;
    percept::io::decode_file(file, [&](std::string_view bytes) {
      const Session session(bytes, image_column_);
      if (session.rows().empty()) return warn({"no-trials", file.string() + ": it has no trials"});
      const std::string response = session.response_column(response_column_);
      if (!axis_.empty() && !session.has(axis_))
        throw FormatError("there is no column '" + axis_ + "'");
      for (const Texts& row : session.rows()) {
        const std::string key = session.key(row, response);
        unanswered += key.empty() ? 1 : 0;
        if (key.empty()) continue;
        const std::string name = session.cell(row, image_column_);
        const std::string own_mask = session.cell(row, "mask");
        if (own_mask.empty() && mask_.empty())
          throw FormatError(name + " has nothing under 'mask', and there is no --mask");
        const Texts identity{find_beside(file, name),
                             own_mask.empty() ? mask_ : find_beside(file, own_mask),
                             session.cell(row, "ppd"), session.cell(row, "family"),
                             axis_.empty() ? "" : concat(session.number(row, axis_))};
        const auto [place, fresh] = known.try_emplace(identity, stimuli.size());
        if (fresh) {
          const double ppd = identity[2].empty() ? 0 : session.number(row, "ppd");
          if (!identity[2].empty()) percept::detail::require_positive("ppd", ppd);
          Chosen& made =
              stimuli.emplace_back(Chosen{name, images.read_trial(identity[0], ppd, colours),
                                          masks.read({identity[1]}).pair(), ppd});
          percept::detail::require_same_size(identity[1], made.mask, made.image.grey);
          made.x = axis_.empty() ? percept::target_difference(made.image.grey, made.mask)
                                 : session.number(row, axis_);
          made.family = identity[3];
          // An image is left out with all its trials, wherever they lie on the axis.
          made.choices.family = made.family.empty() ? "\n" + identity[0] : made.family;
        }
        Chosen& shown = stimuli[place->second];
        ++(chose_first(key, keys, shown.mask) ? shown.choices.first : shown.choices.second);
      }
    });
  }
  if (stimuli.empty()) throw percept::InvalidArgument("--choices holds no trial with a response");
  if (unanswered > 0)
    warn({"no-response", concat(unanswered, " trials have no response, and are left out")});
  return stimuli;
}

}  // namespace catalogue
