// percept train.
#include "catalogue/training.hpp"
#include "cli/files.hpp"

namespace cli {
namespace {

class Train : public Command {
 public:
  Train() {
    parameters
        .add("IMAGES", images_, "Photographs of at least 46 x 46, or stacks or folders of them")
        .required = true;
    parameters
        .add("output", output_, "Network to write, as NPZ. An interrupted run resumes if repeated")
        .required = true;
    training_.declare(parameters);
  }

  Results execute(const Context& context) override {
    if (output_.empty()) throw percept::InvalidArgument("--output is empty; name a file");
    std::vector<Source> sources;
    for (const std::string& path : expand_folders(images_, warn, {output_}))
      sources.push_back({path});
    return training_.run(sources, output_, context).results;
  }

 private:
  Texts images_;
  std::string output_;
  Training training_{warn};
};

}  // namespace

std::unique_ptr<Command> train_command() { return std::make_unique<Train>(); }

}  // namespace cli
