// The `percept` program: its menu, and the options that every command takes.
#include <nlohmann/json.hpp>
#include <percept/core/parallel.hpp>

#include "cli/command.hpp"
#include "cli/launch/launch.hpp"

namespace cli {
namespace {

using Json = nlohmann::ordered_json;

void put(Json& object, const std::string& name, const Value& value) {
  Json& slot = object[name];
  std::visit(
      [&]<class T>(const T& held) {
        if constexpr (!std::same_as<T, std::monostate>) slot = held;
      },
      value);
}

std::string json_key(std::string name) {
  for (char& c : name) c = c == '-' ? '_' : char(std::tolower(c));
  return name;
}

class Program {
 public:
  Program() {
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
    const Results results = command.execute({std::uint64_t(seed_), progress_bar()});
    if (!json_ || command.silent) return;
    Json json{
        {kind, name}, {"parameters", Json::object()}, {"seed", seed_}, {"results", Json::object()}};
    for (const Configurable* owner : {static_cast<Configurable*>(&command), command.subject()}) {
      if (owner == nullptr) continue;
      for (const Parameter& parameter : owner->parameters.all()) {
        put(json["parameters"], json_key(parameter.name), owner->parameters.value(parameter));
      }
    }
    for (const auto& [key, value] : results) put(json["results"], key, value);
    for (const auto& [key, value] : warning_results(warnings_said()))
      put(json["results"], key, value);
    print(json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n");
  }

  Parameters common_;
  Index seed_ = 0;
  std::optional<Index> threads_;
  bool json_ = false;
};

}  // namespace
}  // namespace cli

int main(int argc, char** argv) {
  cli::prepare_launch(argc, argv);
  cli::Program program;
  return cli::run_program(program.menu(), argc, argv);
}
