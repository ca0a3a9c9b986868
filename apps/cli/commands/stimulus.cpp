// percept stimulus.
#include <percept/io/image.hpp>

#include "cli/files.hpp"

namespace cli {
namespace {

class Draw : public Command {
 public:
  explicit Draw(std::unique_ptr<Generator> generator) : generator_(std::move(generator)) {
    writer_.declare(parameters);
    parameters.add("mask", mask_, "Also write the targets, labelled 1, 2, ... on 0");
  }

  Configurable* subject() override { return generator_.get(); }

  Results execute(const Context& context) override {
    writer_.check();
    offer_seed(*generator_, context.seed);
    const auto [image, mask] = generator_->draw();
    for (const Notice& warning : generator_->parameters.check()) warn(warning);
    std::vector<double> areas(std::size_t(mask.maxCoeff()) + 1);
    for (Index i = 0; i < mask.size(); ++i) ++areas[std::size_t(mask(i))];
    std::vector<percept::io::File> others;
    if (!mask_.empty())
      others.push_back({mask_, percept::io::encode_mask(mask, percept::io::format_of(mask_))});
    const percept::ColourImage<double> colour = generator_->draw_colour();
    colour.empty() ? writer_.write(image, true, others) : writer_.write(colour, others);
    if (!mask_.empty() && areas.size() == 3 && areas[1] > 0 && areas[1] != areas[2]) {
      warn({"unequal-areas", concat("the areas of labels 1 and 2 are not equal: they have ",
                                    Index(areas[1]), " and ", Index(areas[2]), " pixels")});
    }
    return {{"rows", image.rows()},
            {"cols", image.cols()},
            {"labels", Index(mask.maxCoeff())},
            {"areas", std::vector(areas.begin() + 1, areas.end())}};
  }

 private:
  std::unique_ptr<Generator> generator_;
  ImageWriter writer_;
  std::string mask_;
};

}  // namespace

std::unique_ptr<Command> stimulus_command(const Entry<Generator>& generator) {
  return std::make_unique<Draw>(generator.make());
}

}  // namespace cli
