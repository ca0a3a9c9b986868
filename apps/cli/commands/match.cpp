// percept match.
#include "catalogue/matching.hpp"
#include "cli/command.hpp"

namespace cli {
namespace {

class MatchCommand : public Command {
 public:
  MatchCommand() {
    parameters.add("MODEL", description_, "With any options, such as lhe2d:sigma-omega=20")
        .required = true;
    parameters.add("IMAGE", image_, "In grey or in colour").required = true;
    parameters
        .add("mask", mask_, "The two targets. The second is changed until it looks like the first")
        .required = true;
    parameters.add("ppd", ppd_, "Pixels per degree, for a model that takes them");
    masks_.declare(parameters);
    reader_.declare(parameters);
    reader_.declare_resize(parameters);
  }

  Configurable* subject() override { return &matching_; }

  Results execute(const Context& context) override {
    const std::unique_ptr<Model> model = make_model(description_);
    if (ppd_ && model->parameters.given("ppd"))
      throw percept::InvalidArgument("ppd is given twice; leave one out");
    offer_ppd(*model, ppd_);
    Matching::prepare(*model);
    const Targets targets = masks_.read({mask_});
    const Input input = reader_.input({image_}, model->colours());
    Results results =
        matching_.run(*model, input, parameters.given("range"), targets, warn, context);
    for (std::size_t i = 0; i < 3 && !quiet; ++i) {
      const auto& [name, value] = results[i];
      print(concat(name, " ", value == Value() ? "none" : to_text(value), "\n"));
    }
    return results;
  }

 private:
  std::string description_;
  std::string image_;
  std::string mask_;
  std::optional<double> ppd_;
  ImageReader reader_{warn};
  MaskReader masks_{warn};
  Matching matching_;
};

}  // namespace

std::unique_ptr<Command> match_command() { return std::make_unique<MatchCommand>(); }

}  // namespace cli
