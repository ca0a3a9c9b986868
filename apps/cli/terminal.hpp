// What our programs share at the terminal: parsing, errors, warnings and the progress bar.
#pragma once

#include <percept/core/progress.hpp>

#include "catalogue/parameters.hpp"

namespace cli {

using namespace catalogue;

/// A program or one of its subcommands: it has either an action or children.
struct Menu {
  std::string name;
  std::string summary;
  std::vector<Parameters*> parameters{};
  std::function<void()> action{};
  std::string child_kind{};  // What to call a child in messages.
  std::vector<Menu> children{};
  std::string footer{};
  /// Supplies `parameters` and `action`, once the arguments have named this menu.
  std::function<void(Menu&)> open{};
};

/// Parses the arguments and runs what they name. An error becomes one line on stderr and status 1,
/// or 2 if the arguments do not parse.
int run_program(Menu program, int argc, char** argv);

/// Draws on stderr if that is a terminal.
percept::Progress progress_bar();
void clear_progress_bar();

/// Says each thing once, from any thread.
void warn(const Notice& warning);
/// All that warn() has said.
Notices warnings_said();

/// Writes to stdout, and throws if that fails.
void print(const std::string& text);

}  // namespace cli
