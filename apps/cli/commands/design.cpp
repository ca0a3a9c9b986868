// percept design.
#include <percept/transforms/colour.hpp>

#include "catalogue/designing.hpp"
#include "cli/files.hpp"

namespace cli {
namespace {

class DesignCommand : public Command {
 public:
  DesignCommand() {
    parameters.add("MODEL", description_, "With any options, such as lhe2d:sigma-omega=20")
        .required = true;
    parameters.add("START", start_, "The image to start from; or noise, at the size of the mask")
        .required = true;
    writer_.declare(parameters);
    parameters.add("mask", mask_,
                   "Make target 1 look lighter than target 2, by changing the ground");
    masks_.declare(parameters);
    for (const char* name : {"compare", "mask-variable"})
      parameters.find(name)->idle_unless([this] { return !mask_.empty(); }, "without --mask");
    reader_.declare(parameters);
  }

  Configurable* subject() override { return &designing_; }

  Results execute(const Context& context) override {
    for (const Notice& warning : parameters.check()) warn(warning);
    writer_.check();
    reader_.check();
    const std::optional<Targets> targets =
        mask_.empty() ? std::nullopt : std::optional(masks_.read({mask_}));
    const std::optional<Input> start =
        start_ == "noise" ? std::nullopt : std::optional(reader_.input({start_}));

    const bool srgb = reader_.srgb();
    std::string bytes;
    const auto store = [&](const Image<double>& image) {
      bytes = writer_.encode(srgb ? percept::linear_to_srgb(image) : image, true, writer_.path());
      return percept::io::decode_image(bytes, {.srgb = srgb});
    };
    const Findings found =
        designing_.run(description_, start, targets ? &*targets : nullptr, store, context).findings;
    percept::io::write_file(writer_.path(), bytes);
    if (start && parameters.given("range"))
      warn({"rescaled", concat(writer_.path(),
                               " runs from black to white as its format does, and not as --range "
                               "says; read it without --range")});
    if (!quiet) print(found.text);
    return found.results;
  }

 private:
  std::string description_;
  std::string start_;
  std::string mask_;
  ImageWriter writer_;
  ImageReader reader_{warn};
  MaskReader masks_{warn};
  Designing designing_{{warn}};
};

}  // namespace

std::unique_ptr<Command> design_command() { return std::make_unique<DesignCommand>(); }

}  // namespace cli
