// percept list, run and convert.
#include <chrono>

#include "cli/files.hpp"
#include "cli/terminal.hpp"

namespace cli {
namespace {

class List : public Command {
 public:
  Results execute(const Context& /*context*/) override {
    const Texts model_names = section("Models, for percept run:", models());
    const Texts stimulus_names = section("\nStimuli, for percept stimulus:", generators());
    return {{"models", model_names}, {"stimuli", stimulus_names}};
  }

 private:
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

/// A command that takes one image to another.
class Filter : public Command {
 protected:
  Filter() {
    parameters.add("INPUT", input_, "PNG, JPEG, TIFF, PGM, PPM, NPY, CSV or text").required = true;
    writer_.declare(parameters);
    reader_.declare(parameters);
  }

  std::string input_;
  ImageReader reader_;
  ImageWriter writer_;
};

class Convert : public Filter {
 public:
  Results execute(const Context& /*context*/) override {
    writer_.check();
    const Image<double> image = reader_.read<double>(input_);
    writer_.write(image, true);
    return {{"rows", image.rows()},
            {"cols", image.cols()},
            {"min", image.minCoeff()},
            {"max", image.maxCoeff()}};
  }
};

class Run : public Filter {
 public:
  explicit Run(std::unique_ptr<Model> model) : model_(std::move(model)) {}

  Configurable* subject() override { return model_.get(); }

  Results execute(const Context& context) override {
    writer_.check();
    const Image<float> image = reader_.read<float>(input_);
    const auto start = std::chrono::steady_clock::now();
    Outcome outcome = model_->run(image, context);
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    writer_.write(outcome.percept, outcome.luminance, std::move(outcome.files));
    for (const std::string& warning : outcome.warnings) warn(warning);
    outcome.results.emplace_back("seconds", elapsed.count());
    outcome.results.emplace_back("warnings", outcome.warnings);
    return outcome.results;
  }

 private:
  std::unique_ptr<Model> model_;
};

}  // namespace

std::unique_ptr<Command> list_command() { return std::make_unique<List>(); }
std::unique_ptr<Command> convert_command() { return std::make_unique<Convert>(); }
std::unique_ptr<Command> run_command(const Entry<Model>& model) {
  return std::make_unique<Run>(model.make());
}

}  // namespace cli
