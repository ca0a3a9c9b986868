// percept sweep, on one machine or under MPI.
#include <percept/core/detail/fingerprint.hpp>
#include <percept/io/detail/records.hpp>
#include <percept/io/detail/system.hpp>
#include <set>

#include "catalogue/matching.hpp"
#include "catalogue/sweeping.hpp"
#include "cli/files.hpp"
#include "cli/launch/launch.hpp"

namespace cli {
namespace {

using percept::SweepAxis;

class SweepCommand : public Command {
 public:
  SweepCommand() {
    parameters.add("MODEL", description_, "With any fixed options, such as lhe2d:steps=10")
        .required = true;
    parameters.add("IMAGES", images_, "The inputs, or folders of them");
    parameters.add("stimulus", stimulus_,
                   "Draw this in their place, such as white-thick:ppd=16; --vary stimulus.NAME=... "
                   "then varies it",
                   "NAME");
    parameters.add("match", match_, "Add what target 2 must be to look like target 1");
    parameters.add("output", output_, "CSV to write. An interrupted sweep resumes if repeated")
        .required = true;
    parameters.add("vary", vary_,
                   "An option's values: a list, or NAME=FIRST:LAST:COUNT; repeat for more",
                   "NAME=A,B,...");
    parameters.add("seeds", seeds_, "How many seeds, counting up from --seed");
    parameters.add("mask", masks_,
                   "Adds each label's mean, and the effect; give one, one for each image, or a "
                   "folder of masks named after their images");
    mask_reader_.declare(parameters);
    parameters.find("compare")->idle_unless(
        [this] { return !masks_.empty() || !stimulus_.empty(); }, "without --mask");
    parameters.find("mask-variable")
        ->idle_unless([this] { return !masks_.empty(); }, "without --mask");
    reader_.declare(parameters);
    reader_.declare_resize(parameters);
  }

  Results execute(const Context& context) override {
    percept::detail::require_within("--seeds", seeds_, 1, 1e7);
    for (const Notice& warning : parameters.check()) warn(warning);
    if (!percept::detail::lower_case(output_).ends_with(".csv"))
      throw percept::io::FileError(output_, "the table's name must end in .csv");
    reader_.check();
    check_sources();
    if (stimulus_.empty()) sort_out_files();
    percept::SweepGrid grid{{"image", stimulus_.empty() ? images_ : Texts{stimulus_}}};
    if (!masks_.empty())
      grid[0].notes.emplace_back("mask",
                                 masks_.size() == 1 ? Texts(images_.size(), masks_[0]) : masks_);
    make_model(description_);
    for (std::set<std::string> names; const std::string& text : vary_) {
      const std::string& name = grid.emplace_back(parse_axis(text)).name;
      if (!names.insert(percept::detail::replace_all(name, "_", "-")).second)
        throw percept::InvalidArgument("the axis '" + name + "' is given twice");
    }
    grid.emplace_back("seed", Texts{});
    for (Index i = 0; i < seeds_; ++i)
      grid.back().values.push_back(std::to_string(context.seed + std::uint64_t(i)));

    const auto function = [&](const percept::SweepCell& cell) {
      return explaining([&] { return measure(grid, cell, context.seed); });
    };
    const std::optional<percept::SweepTable> table =
        under_mpi_launcher()
            ? sweep_over_ranks(output_, grid, function, identity(grid), context.progress)
            : percept::io::sweep_to_csv(output_, grid, function, identity(grid), context.progress);
    silent = !table;
    if (!table) return {};
    percept::io::write_file(output_ + ".json", record);
    Index failed = 0;
    std::string first;
    for (const auto& [cell, row] : table->rows) {
      if (!row.error.empty() && failed++ == 0) first = row.error;
    }
    if (failed == std::ssize(table->rows))
      throw std::runtime_error("every cell failed; the first: " + first);
    if (failed > 0)
      warn({codes::failed_runs,
            concat(failed, " of ", table->rows.size(),
                   " cells failed, as the column error records; the first: ", first)});
    return {{"cells", std::ssize(table->rows)}, {"failed", failed}};
  }

 private:
  void check_sources() const {
    if (stimulus_.empty() && images_.empty())
      throw percept::InvalidArgument("IMAGES is required, unless there is a --stimulus");
    if (match_ && stimulus_.empty() && masks_.empty())
      throw percept::InvalidArgument("--match needs a --mask");
    if (match_) Matching::prepare(*make_model(description_));
    if (stimulus_.empty()) return;
    make_generator(stimulus_);
    for (const Parameter& parameter : parameters.all()) {
      const Texts taken{"MODEL", "stimulus", "match", "output", "vary", "seeds", "compare"};
      if (parameter.given() && std::count(taken.begin(), taken.end(), parameter.name) == 0)
        throw percept::InvalidArgument(
            "--stimulus draws the image and its mask, so it cannot go with " + parameter.flag());
    }
  }

  /// The option that an axis varies. `generator` is null unless there is a stimulus.
  static Parameter& varied(const std::string& name, Model& model, Generator* generator) {
    constexpr std::string_view prefix = "stimulus.";
    if (!name.starts_with(prefix)) return find_parameter(model, name);
    if (generator == nullptr)
      throw percept::InvalidArgument("--vary " + name + " needs a --stimulus");
    return find_parameter(*generator, name.substr(prefix.size()));
  }

  std::unique_ptr<Generator> generator() const {
    return stimulus_.empty() ? nullptr : make_generator(stimulus_);
  }

  /// Names that follow `--mask FILE` are more masks, if that gives each image one.
  void sort_out_files() {
    const std::vector<int>& places = parameters.find("IMAGES")->places;
    std::vector<int> taken = parameters.find("mask")->places;
    std::map<int, std::string> masks;
    for (std::size_t i = 0; i < taken.size(); ++i) masks[taken[i]] = masks_[i];
    Texts images;
    Texts followers;
    for (std::size_t i = 0; i < places.size(); ++i) {
      const bool follows = masks.contains(places[i] - 1);
      (follows ? followers : images).push_back(images_[i]);
      if (follows) masks[places[i]] = images_[i];
    }
    Texts all_masks;
    for (const auto& [place, name] : masks) all_masks.push_back(name);
    if (!followers.empty() && !images.empty() && images_.size() != masks_.size()) {
      if (expand_folders(images, warn, all_masks).size() ==
          expand_folders(all_masks, warn).size()) {
        images_ = images;
        masks_ = all_masks;
      } else {
        warn({"mask-as-image", concat(join(followers, ", "),
                                      " after --mask was read as an image, since there would not "
                                      "be one mask for each")});
      }
    }
    const bool listed =
        std::none_of(masks_.begin(), masks_.end(), is_folder) &&
        (masks_.size() == 1 || std::none_of(images_.begin(), images_.end(), is_folder));
    masks_ = expand_folders(masks_, warn);
    Texts except = masks_;
    except.push_back(output_);
    images_ = expand_folders(images_, warn, except);
    for (const std::string& image : images_) {
      if (same_file(image, output_))
        throw percept::io::FileError(output_, "it is one of the images; name the table otherwise");
    }
    if (masks_.empty()) return;
    Texts paired = pair_masks(images_, masks_, listed, warn);
    if (masks_.size() > 1) masks_ = std::move(paired);  // A journal knows one for all as one.
  }

  SweepAxis parse_axis(const std::string& text) const {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos)
      throw percept::InvalidArgument(
          "--vary is '" + text + "'; it must be of the form NAME=A,B,... or NAME=FIRST:LAST:COUNT");
    const auto model = make_model(description_);
    const auto figure = generator();
    Parameter& parameter = varied(text.substr(0, equals), *model, figure.get());
    const std::string list = text.substr(equals + 1);
    const bool paths = parameter.type == "FILE";
    SweepAxis axis(text.substr(0, equals),
                   split(list, list.find(';') == std::string::npos ? ',' : ';'));
    if (list.ends_with(';')) axis.values.pop_back();
    if (std::error_code ignored; paths && std::filesystem::exists(list, ignored))
      axis.values = {list};
    if (const Texts range = split(list, ':'); range.size() == 3 && !paths) {
      const std::vector<double> n = parse_numbers("--vary", join(range, ","), "FIRST,LAST,COUNT");
      if (n[0] == n[1] || n[2] != std::floor(n[2]) || n[2] < 2 || n[2] > 1e6) {
        throw percept::InvalidArgument(
            "--vary is '" + text +
            "'; a range is FIRST:LAST:COUNT, with two different ends and a whole count from 2");
      }
      axis.values.clear();
      for (const double value : Eigen::ArrayXd::LinSpaced(Index(n[2]), n[0], n[1]))
        axis.values.push_back(percept::strings::to_text(value, 12));
    }
    for (const std::string& value : axis.values) parameter.assign(value);
    return axis;
  }

  percept::Measures measure(const percept::SweepGrid& grid, const percept::SweepCell& cell,
                            std::uint64_t first_seed) const {
    const Context context{first_seed + cell.position("seed")};
    Texts axes;
    for (const SweepAxis& axis : grid) axes.push_back(axis.name);
    percept::Measures row;
    show(grid, cell, context.seed, false,
         [&](const Model& model, const Input& input, const Targets* targets) {
           row = measure_cell(run_with(model, input, targets, context), input, targets, axes, warn);
         });
    if (!match_) return row;
    show(grid, cell, context.seed, true,
         [&](const Model& model, const Input& input, const Targets* targets) {
           if (targets == nullptr)
             throw percept::InvalidArgument("the stimulus has no targets to match");
           measure_match(model, input, parameters.given("range"), *targets, warn, context, row);
         });
    return row;
  }

  /// Sets up a cell for `use`. A match sees colour unasked, and the other columns do not.
  void show(const percept::SweepGrid& grid, const percept::SweepCell& cell, std::uint64_t seed,
            bool matching,
            const std::function<void(const Model&, const Input&, const Targets*)>& use) const {
    const auto model = make_model(description_);
    const auto figure = generator();
    if (matching) Matching::prepare(*model);
    for (std::size_t i = 1; i + 1 < grid.size(); ++i) {
      Parameter& parameter = varied(grid[i].name, *model, figure.get());
      if (parameter.kind == Parameter::Kind::list)
        parameter.reset();  // Or the row's label would lie.
      parameter.assign(cell.text(grid[i].name));
    }
    if (figure) {
      offer_seed(*figure, seed);
      auto [input, targets] = show_drawn(*figure, *model, warn);
      if (targets) mask_reader_.choose(*targets);
      return use(*model, input, targets ? &*targets : nullptr);
    }
    const std::size_t number = cell.position("image");
    const Colours colour = model->colours();
    const auto read = inputs_.get(3 * number + std::size_t(colour),
                                  [=, this] { return reader_.input({images_[number]}, colour); });
    const Input& input = read.get();
    if (masks_.empty()) return use(*model, input, nullptr);
    const std::size_t which = masks_.size() == 1 ? 0 : number;
    const auto mask = targets_.get(which, [=, this] { return mask_reader_.read({masks_[which]}); });
    use(*model, input, &mask.get());
  }

  /// Everything but the grid that the results depend on, the files' contents included.
  std::string identity(const percept::SweepGrid& grid) const {
    std::string text = description_;
    for (const std::string name : {"range", "srgb", "background"})
      text += "\n" + to_text(parameters.find(name)->get());
    // Journals of version 1 know only those three, so the others count only when they are given.
    for (const std::string name :
         {"variable", "frame", "frame-axis", "extra-sample", "resize", "compare", "mask-variable",
          "channels-first", "decimal", "linear", "stimulus", "match"}) {
      if (parameters.given(name))
        text += concat("\n", name, "=", to_text(parameters.find(name)->get()));
    }
    Texts paths = masks_;
    const auto model = make_model(description_);
    for (const Parameter& parameter : model->parameters.all()) {
      if (parameter.type == "FILE" && parameter.given()) paths.push_back(to_text(parameter.get()));
    }
    for (const SweepAxis& axis : grid)
      paths.insert(paths.end(), axis.values.begin(), axis.values.end());
    for (const std::string& path : paths) {
      std::error_code ignored;  // A missing file fails its own cells, not the sweep.
      const bool readable = std::filesystem::is_regular_file(path, ignored) &&
                            percept::detail::system::may_read(path);
      text +=
          concat("\n", readable ? percept::detail::fingerprint(percept::io::read_file(path)) : 0);
    }
    return text;
  }

  std::string description_;
  Texts images_;
  std::string stimulus_;
  bool match_ = false;
  std::string output_;
  Texts vary_;
  Texts masks_;
  Index seeds_ = 1;
  ImageReader reader_{warn};
  MaskReader mask_reader_{warn};
  mutable Recent<Input> inputs_;
  mutable Recent<Targets> targets_;
};

}  // namespace

std::unique_ptr<Command> sweep_command() { return std::make_unique<SweepCommand>(); }

}  // namespace cli
