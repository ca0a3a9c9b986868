// percept list.
#include "catalogue/citations.hpp"
#include "cli/command.hpp"

namespace cli {
namespace {

class List : public Command {
 public:
  Results execute(const Context& /*context*/) override {
    const Texts model_names = section("Models, for percept run:", models());
    const Texts stimulus_names = section("\nStimuli, for percept stimulus:", generators());
    Results results{{"models", model_names}, {"stimuli", stimulus_names}};
    cite("\nWhom to cite for a model:", model_citations(), results);
    cite("\nWhom to cite for measurements on people:", data_citations(), results);
    return results;
  }

 private:
  void cite(std::string text, const std::vector<Citation>& citations, Results& results) const {
    for (const auto& [subject, source] : citations) {
      text += concat("\n  ", subject, "\n      ", source);
      results.emplace_back("cite: " + subject, source);
    }
    if (!quiet) print(text + "\n");
  }

  template <std::derived_from<Configurable> T>
  Texts section(std::string text, const std::vector<Entry<T>>& entries) const {
    Texts names;
    for (const Entry<T>& entry : entries) {
      names.push_back(entry.name);
      const std::size_t gap = 28 - std::min<std::size_t>(entry.name.size(), 27);
      text += "\n  " + entry.name + std::string(gap, ' ') + entry.summary;
    }
    if (!quiet) print(text + "\n");
    return names;
  }
};

}  // namespace

std::unique_ptr<Command> list_command() { return std::make_unique<List>(); }

}  // namespace cli
