// percept sweep, on one machine or under MPI.
#include <percept/core/measures.hpp>
#include <percept/io/sweep.hpp>

#ifdef PERCEPT_WITH_MPI
#include <percept/mpi/sweep.hpp>
#endif

#include "cli/files.hpp"
#include "cli/terminal.hpp"

namespace cli {
namespace {

using percept::SweepAxis;

class SweepCommand : public Command {
 public:
  SweepCommand() {
    parameters.add("MODEL", description_, "With any fixed options, such as lhe2d:steps=10")
        .required = true;
    parameters.add("IMAGES", images_, "The inputs").required = true;
    parameters.add("output", output_, "CSV to write. An interrupted sweep resumes if repeated")
        .required = true;
    parameters.add("vary", vary_,
                   "An option's values: a list, or NAME=FIRST:LAST:COUNT; repeat for more",
                   "NAME=A,B,...");
    parameters.add("seeds", seeds_, "How many seeds, counting up from --seed");
    parameters.add(
        "mask", masks_,
        "Adds the column effect, target 1 minus target 2; give one, or one for each image");
    reader_.declare(parameters);
  }

  Results execute(const Context& context) override {
    percept::detail::require_within("--seeds", seeds_, 1, 1e7);
    if (masks_.size() > 1)
      percept::detail::require_within("the number of masks", masks_.size(), images_.size(),
                                      images_.size());
    if (!percept::detail::lower_case(output_).ends_with(".csv"))
      throw percept::io::FileError(output_, "the table's name must end in .csv");
    percept::SweepGrid grid{{"image", images_}};
    make_model(description_);
    for (const std::string& text : vary_) grid.push_back(parse_axis(text));
    grid.emplace_back("seed", Texts{});
    for (Index i = 0; i < seeds_; ++i)
      grid.back().values.push_back(std::to_string(context.seed + std::uint64_t(i)));

    const auto table = launch(
        grid, [&](const percept::SweepCell& cell) { return measure(grid, cell, context.seed); },
        context.progress);
    silent = !table;
    if (!table) return {};
    Index failed = 0;
    std::string first;
    for (const auto& [cell, row] : table->rows) {
      if (!row.error.empty() && failed++ == 0) first = row.error;
    }
    if (failed == std::ssize(table->rows))
      throw std::runtime_error("every cell failed; the first: " + first);
    if (failed > 0)
      warn(percept::detail::concat(
          failed, " of ", table->rows.size(),
          " cells failed, as the column error records; the first: ", first));
    return {{"cells", std::ssize(table->rows)}, {"failed", failed}};
  }

 private:
  SweepAxis parse_axis(const std::string& text) const {
    const Texts parts = split(text, '=');
    if (parts.size() != 2)
      throw percept::InvalidArgument(
          "--vary is '" + text + "'; it must be of the form NAME=A,B,... or NAME=FIRST:LAST:COUNT");
    SweepAxis axis(parts[0], split(parts[1], parts[1].find(';') == std::string::npos ? ',' : ';'));
    if (const Texts range = split(parts[1], ':'); range.size() == 3) {
      const std::vector<double> n = parse_numbers("--vary", join(range, ","), "FIRST,LAST,COUNT");
      if (n[0] == n[1] || n[2] != std::floor(n[2]) || n[2] < 2 || n[2] > 1e6) {
        throw percept::InvalidArgument(
            "--vary is '" + text +
            "'; a range is FIRST:LAST:COUNT, with two different ends and a whole count from 2");
      }
      axis.values.clear();
      for (const double value : Eigen::ArrayXd::LinSpaced(Index(n[2]), n[0], n[1]))
        axis.values.push_back(percept::detail::to_text(value, 12));
    }
    const auto model = make_model(description_);
    for (const std::string& value : axis.values) find_parameter(*model, axis.name).assign(value);
    return axis;
  }

  percept::Measures measure(const percept::SweepGrid& grid, const percept::SweepCell& cell,
                            std::uint64_t first_seed) const {
    const auto model = make_model(description_);
    for (std::size_t i = 1; i + 1 < grid.size(); ++i)
      find_parameter(*model, grid[i].name).assign(cell.text(grid[i].name));
    const Image<float> image = reader_.read<float>(cell.text("image"));
    const Outcome seen = model->run(image, {first_seed + cell.position("seed")});
    for (const std::string& warning : seen.warnings) warn(warning);
    if (!seen.files.empty())
      warn("a sweep writes only its table; use percept run for " + seen.files[0].path.string());
    percept::Measures measures{
        {"mean", seen.percept.mean()},
        {"rms_change", std::sqrt((seen.percept - image.cast<double>()).square().mean())}};
    if (!masks_.empty()) {
      measures.emplace_back(
          "effect",
          percept::target_difference(
              seen.percept, read_targets(masks_[masks_.size() == 1 ? 0 : cell.position("image")])));
    }
    for (const auto& [name, value] : seen.results) {
      const std::string column =
          std::any_of(grid.begin(), grid.end(),
                      [&, &key = name](const SweepAxis& axis) { return axis.name == key; })
              ? "result_" + name
              : name;
      std::visit(
          [&]<class T>(const T& held) {
            if constexpr (std::is_arithmetic_v<T>) measures.emplace_back(column, double(held));
          },
          value);
    }
    return measures;
  }

  /// Everything but the grid that the results depend on, the files' contents included.
  std::string identity(const percept::SweepGrid& grid) const {
    std::string text = description_;
    for (const std::string name : {"range", "srgb", "background"})
      text += "\n" + to_text(parameters.find(name)->get());
    Texts paths = masks_;
    const auto model = make_model(description_);
    for (const Parameter& parameter : model->parameters.all()) {
      if (parameter.type == "FILE" && parameter.given) paths.push_back(to_text(parameter.get()));
    }
    for (const SweepAxis& axis : grid)
      paths.insert(paths.end(), axis.values.begin(), axis.values.end());
    for (const std::string& path : paths) {
      std::error_code ignored;  // A missing file fails its own cells, not the sweep.
      const bool readable =
          std::filesystem::is_regular_file(path, ignored) && ::access(path.c_str(), R_OK) == 0;
      text += percept::detail::concat(
          "\n", readable ? percept::detail::fingerprint(percept::io::read_file(path)) : 0);
    }
    return text;
  }

  std::optional<percept::SweepTable> launch(const percept::SweepGrid& grid,
                                            const percept::SweepFunction& function,
                                            const percept::Progress& progress) const {
    const auto launched = [](const char* variable) { return std::getenv(variable) != nullptr; };
    if (!launched("OMPI_COMM_WORLD_SIZE") && !launched("PMI_SIZE") && !launched("PMIX_RANK")) {
      return percept::io::sweep_to_csv(output_, grid, function, identity(grid), progress);
    }
#ifdef PERCEPT_WITH_MPI
    int level = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &level);
    auto table = percept::mpi::sweep_to_csv(MPI_COMM_WORLD, output_, grid, function, identity(grid),
                                            progress);
    MPI_Finalize();  // Not reached after an error, which makes the launcher end the other ranks.
    return table;
#else
    throw std::runtime_error(
        "this percept was built without MPI; install it (Debian: libopenmpi-dev) and build again");
#endif
  }

  std::string description_;
  Texts images_;
  std::string output_;
  Texts vary_;
  Texts masks_;
  Index seeds_ = 1;
  ImageReader reader_;
};

}  // namespace

std::unique_ptr<Command> sweep_command() { return std::make_unique<SweepCommand>(); }

}  // namespace cli
