// The `percept` program: its menu, and the options that every command takes.
#include <percept/core/parallel.hpp>

#include "cli/command.hpp"
#include "cli/launch/launch.hpp"
#include "cli/record.hpp"

namespace cli {
namespace {

class Program {
 public:
  explicit Program(Texts words) : words_(std::move(words)) {
    common_.add("seed", seed_, "Seed of the random numbers");
    common_.add("threads", threads_, "Threads to use; by default, every core");
    common_.add("json", json_, "Print parameters, seed and results as JSON");
  }

  Menu menu() {
    Menu run{.name = "run", .summary = "Show an image to a model", .child_kind = "model"};
    run.footer = "Example: percept run lhe3d photo.jpg -o seen.png\nEach model has its own --help.";
    for (const auto& model : models()) {
      run.children.push_back(leaf(
          model.name, model.summary, [&model] { return run_command(model); }, "model"));
    }
    Menu stimulus{.name = "stimulus", .summary = "Draw an illusion", .child_kind = "stimulus"};
    stimulus.footer = "Example: percept stimulus white -o white.png --mask targets.png";
    for (const auto& generator : generators()) {
      stimulus.children.push_back(leaf(
          generator.name, generator.summary, [&generator] { return stimulus_command(generator); },
          "stimulus"));
    }
    return {
        .name = "percept",
        .summary = "Models of early vision: an image goes in, and what the model sees comes out.",
        .child_kind = "command",
        .children =
            {leaf("list", "List the models and stimuli", list_command), run, stimulus,
             leaf("convert", "Write the grey image exactly as models receive it", convert_command),
             leaf("train", "Train a predictive-coding network on photographs", train_command),
             leaf("score", "Score models on brightness illusions", score_command),
             leaf("fit", "Fit one set of parameters to brightness illusions", fit_command),
             leaf("sweep", "Run a model over parameters, seeds and images", sweep_command),
             leaf("match", "Find what one target must be to look like the other", match_command),
             leaf("design", "Let a model design an illusion, or undo one", design_command)},
        .footer = "Start with: percept run lhe3d photo.jpg -o seen.png"};
  }

 private:
  Menu leaf(const std::string& name, const std::string& summary,
            const std::function<std::unique_ptr<Command>()>& make,
            const std::string& kind = "command") {
    const auto open = [=, this](Menu& menu) {
      const std::shared_ptr<Command> command = make();
      menu.parameters = {&command->parameters};
      if (command->subject() != nullptr) menu.parameters.push_back(&command->subject()->parameters);
      menu.parameters.push_back(&common_);
      menu.action = [=, this] { execute(*command, kind, name); };
    };
    return {.name = name, .summary = summary, .open = open};
  }

  void execute(Command& command, const std::string& kind, const std::string& name) const {
    percept::detail::require_at_least("--seed", seed_, 0);
    if (threads_) {
      percept::detail::require_within("--threads", *threads_, 1, percept::detail::max_threads);
      percept::set_threads(int(*threads_));
    }
    command.quiet = json_;
    Record record{kind, name, words_, {&command.parameters}, seed_};
    if (command.subject() != nullptr) record.owners.push_back(&command.subject()->parameters);
    command.record = record.json();
    Results results = command.execute({std::uint64_t(seed_), progress_bar()});
    if (!json_ || command.silent) return;
    for (auto& said : warning_results(warnings_said())) results.push_back(std::move(said));
    print(record.json(&results));
  }

  Texts words_;
  Parameters common_;
  Index seed_ = 0;
  std::optional<Index> threads_;
  bool json_ = false;
};

}  // namespace
}  // namespace cli

int main(int argc, char** argv) {
  cli::prepare_launch(argc, argv);
  cli::Program program({argv, argv + argc});
  return cli::run_program(program.menu(), argc, argv);
}
