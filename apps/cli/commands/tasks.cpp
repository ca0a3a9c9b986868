// percept score and percept fit.
#include "catalogue/tasks/task.hpp"
#include "cli/command.hpp"

namespace cli {
namespace {

class Perform : public Command {
 public:
  explicit Perform(std::unique_ptr<Task> task) : task_(std::move(task)) {}

  Configurable* subject() override { return task_.get(); }

  Results execute(const Context& context) override {
    if (task_->output.empty()) throw percept::InvalidArgument("--output is empty; name a folder");
    task_->record = record;
    const Findings findings = task_->perform(context);
    if (!quiet) print(findings.text);
    return findings.results;
  }

 private:
  std::unique_ptr<Task> task_;
};

}  // namespace

std::unique_ptr<Command> score_command() { return std::make_unique<Perform>(score_task({warn})); }
std::unique_ptr<Command> fit_command() { return std::make_unique<Perform>(fit_task({warn})); }

}  // namespace cli
