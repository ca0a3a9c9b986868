#include "cli/terminal.hpp"

#include <CLI/CLI.hpp>
#include <atomic>
#include <chrono>
#include <cstdio>
#include <map>
#include <mutex>
#include <percept/core/text.hpp>
#include <percept/core/version.hpp>
#include <set>

#include "cli/platform.hpp"

namespace cli {
namespace {

std::atomic<bool> bar_is_drawn = false;  // Sweeps warn from any thread.
std::mutex said_mutex;
Notices said;

void print_line(std::string line) {
  clear_progress_bar();
  std::replace_if(
      line.begin(), line.end(), [](unsigned char c) { return c < ' '; }, ' ');
  std::fprintf(stderr, "%s\n", line.c_str());
}

using Options = std::map<const CLI::Option*, Parameter*>;

void declare(CLI::App& app, Parameter& parameter, Options& options) {
  const std::string names = parameter.name == "output" ? "-o,--output" : parameter.flag();
  if (parameter.kind == Parameter::Kind::flag) {
    app.add_flag_callback(
        names, [&] { parameter.assign("true"); }, parameter.help);
    return;
  }
  const std::string preset = to_text(parameter.get());
  const std::string help = parameter.help + (preset.empty() ? "" : " [" + preset + "]");
  CLI::Option* const option = app.add_option_function<Texts>(
      names,
      [&](const Texts& texts) {
        for (const std::string& text : texts) parameter.assign(text);
      },
      help);
  if (parameter.kind == Parameter::Kind::value) option->expected(1);
  option->allow_extra_args(parameter.positional() && parameter.kind == Parameter::Kind::list);
  options[option] = &parameter;
  option->required(parameter.required);
  option->option_text(parameter.positional() ? " " : parameter.type);
}

/// Opens the menus that the words name, and returns the last. It follows the names before CLI11
/// does, whose messages do not list the choices.
std::pair<const Menu*, CLI::App*> select(CLI::App& app, Menu& menu, int argc, char** argv,
                                         Options& options) {
  if (menu.open) menu.open(menu);
  app.footer(menu.footer);
  app.require_subcommand(0, 1);
  app.allow_extras(!menu.children.empty());
  for (Parameters* parameters : menu.parameters) {
    for (Parameter& parameter : parameters->all()) declare(app, parameter, options);
  }
  const std::string word = argc > 0 ? argv[0] : "";
  Texts names;
  for (Menu& child : menu.children) {
    if (child.name == word)
      return select(*app.add_subcommand(child.name, child.summary), child, argc - 1, argv + 1,
                    options);
    names.push_back(child.name);
  }
  if (names.empty() || word == "-h" || word == "--help" || word == "--version") {
    for (const Menu& child : menu.children) app.add_subcommand(child.name, child.summary);
    return {&menu, &app};
  }
  const bool missing = word.empty() || word[0] == '-';
  throw CLI::ValidationError((missing ? "name a " + menu.child_kind + " first"
                                      : "there is no " + menu.child_kind + " '" + word + "'") +
                             "; choose from " + join(names, ", "));
}

}  // namespace

int run_program(Menu program, int argc, char** argv) {
  survive_file_size_limit();
  CLI::App app(program.summary, program.name);
  try {
    app.get_formatter()->column_width(30);
    app.set_version_flag("--version", std::string(percept::version()));
    Options options;
    const auto [chosen, parser] = select(app, program, argc - 1, argv + 1, options);
    app.parse(argc, argv);
    for (int place = 0; const CLI::Option* option : parser->parse_order()) {
      if (options.contains(option)) options[option]->places.push_back(place);
      ++place;
    }
    if (!chosen->action) throw CLI::ValidationError("name a " + chosen->child_kind + " first");
    chosen->action();
    clear_progress_bar();
    return 0;
  } catch (const CLI::Success& help) {
    return app.exit(help);
  } catch (const CLI::ParseError& error) {
    print_line(program.name + ": " + error.what() + " (see --help)");
    return 2;
  } catch (const std::exception& error) {
    print_line(program.name + ": " + explain(error));
  }
  return 1;
}

percept::Progress progress_bar() {
  if (!stderr_is_terminal()) return {};
  using Clock = std::chrono::steady_clock;
  return [last = Clock::time_point()](const percept::Status& status) mutable {
    if (Clock::now() - last < std::chrono::milliseconds(80)) return true;
    last = Clock::now();
    constexpr Index width = 30;
    std::string bar(std::size_t(width * status.done / std::max<Index>(status.total, 1)), '#');
    bar.resize(width, '.');
    const std::string line =
        concat("\r\33[K", status.stage, " [", bar, "] ", status.done, "/", status.total);
    std::fputs(line.c_str(), stderr);
    bar_is_drawn = true;
    return true;
  };
}

void clear_progress_bar() {
  if (bar_is_drawn.exchange(false)) std::fputs("\r\33[K", stderr);
}

void warn(const Notice& warning) {
  static std::set<std::string> texts;
  const std::lock_guard lock(said_mutex);
  if (!texts.insert(warning.text).second) return;
  said.push_back(warning);
  print_line("warning: " + warning.text);
}

Notices warnings_said() {
  const std::lock_guard lock(said_mutex);
  return said;
}

void print(const std::string& text) {
  clear_progress_bar();
  if (std::fputs(text.c_str(), stdout) < 0 || std::fflush(stdout) != 0) {
    throw std::runtime_error("cannot write to standard output");
  }
}

}  // namespace cli
