// The commands of the program.
#pragma once

#include "catalogue/readers.hpp"
#include "cli/terminal.hpp"

namespace cli {

struct Command : Configurable {
  /// Returns what --json reports.
  virtual Results execute(const Context& context) = 0;
  /// The model or generator whose parameters it takes too.
  virtual Configurable* subject() { return nullptr; }
  /// Set by --json, when stdout must hold nothing else.
  bool quiet = false;
  /// What is to be kept beside its results, as JSON: the command, its options and its seed.
  std::string record;
  /// Set by a command that leaves the reporting to another process.
  bool silent = false;
};

std::unique_ptr<Command> list_command();
std::unique_ptr<Command> run_command(const Entry<Model>& model);
std::unique_ptr<Command> stimulus_command(const Entry<Generator>& generator);
std::unique_ptr<Command> convert_command();
std::unique_ptr<Command> train_command();
std::unique_ptr<Command> score_command();
std::unique_ptr<Command> fit_command();
std::unique_ptr<Command> sweep_command();
std::unique_ptr<Command> design_command();
std::unique_ptr<Command> match_command();

}  // namespace cli
