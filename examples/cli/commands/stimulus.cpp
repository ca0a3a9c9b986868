// percept stimulus, and the generators it offers.
#include <percept/io/image.hpp>
#include <percept/stimuli/bertalmio2020.hpp>
#include <percept/stimuli/hermann.hpp>

#include "cli/files.hpp"

namespace cli {
namespace {

namespace stimuli = percept::stimuli;

class PaperIllusion : public Generator {
 public:
  explicit PaperIllusion(stimuli::NamedIllusion<double> illusion) : illusion_(illusion) {
    parameters.add("size", options_.size, "Side in pixels; by default the paper's");
    parameters.add("display", display_, "Which display, where the illusion has two");
  }

  percept::Stimulus<double> draw() const override {
    const auto displays = illusion_.make(options_).displays;
    percept::detail::require_within("--display", display_, 1, displays.size());
    return displays[std::size_t(display_ - 1)];
  }

 private:
  stimuli::NamedIllusion<double> illusion_;
  percept::IllusionOptions options_;
  Index display_ = 1;
};

/// A generator whose parameters are the fields of `Options`.
template <std::default_initializable Options>
class Figure : public Generator {
 public:
  using Recipe = percept::Stimulus<double> (*)(const Options&);
  using Declare = void (*)(Parameters&, Options&);

  Figure(Recipe recipe, Declare declare) : recipe_(recipe) { declare(parameters, options_); }
  percept::Stimulus<double> draw() const override { return recipe_(options_); }

 private:
  Recipe recipe_;
  Options options_;
};

template <std::default_initializable Options>
auto figure(percept::Stimulus<double> (*recipe)(const Options&),
            void (*declare)(Parameters&, Options&)) {
  return maker<Figure<Options>>(recipe, declare);
}

void declare_side(Parameters& parameters, percept::HermannOptions& options) {
  parameters.add("size", options.size, "Side in pixels");
}

void declare_grid(Parameters& parameters, percept::HermannOptions& options) {
  declare_side(parameters, options);
  parameters.add("period", options.period, "From one line to the next");
  parameters.add("width", options.width, "Of a line");
  parameters.add("offset", options.offset, "Where the first line starts");
}

percept::Stimulus<double> crossing(const percept::HermannOptions& options) {
  return stimuli::single_crossing<double>(options.size);
}

class Draw : public Command {
 public:
  explicit Draw(std::unique_ptr<Generator> generator) : generator_(std::move(generator)) {
    writer_.declare(parameters);
    parameters.add("mask", mask_, "Also write the targets, labelled 1, 2, ... on 0");
  }

  Configurable* subject() override { return generator_.get(); }

  Results execute(const Context& /*context*/) override {
    writer_.check();
    const auto [image, mask] = generator_->draw();
    std::vector<percept::io::File> others;
    if (!mask_.empty())
      others.push_back({mask_, percept::io::encode_mask(mask, percept::io::format_of(mask_))});
    writer_.write(image, true, others);
    return {{"rows", image.rows()}, {"cols", image.cols()}, {"labels", Index(mask.maxCoeff())}};
  }

 private:
  std::unique_ptr<Generator> generator_;
  ImageWriter writer_;
  std::string mask_;
};

}  // namespace

const std::vector<Entry<Generator>>& generators() {
  static const auto all = [] {
    std::vector<Entry<Generator>> list;
    for (const auto& illusion : stimuli::bertalmio2020<double>()) {
      list.push_back({std::string(illusion.name), std::string(illusion.summary),
                      maker<PaperIllusion>(illusion)});
    }
    list.push_back(
        {"hermann", "The Hermann grid", figure(stimuli::hermann_grid<double>, declare_grid)});
    list.push_back(
        {"crossing", "A single crossing of the Hermann grid", figure(crossing, declare_side)});
    return list;
  }();
  return all;
}

std::unique_ptr<Command> stimulus_command(const Entry<Generator>& generator) {
  return std::make_unique<Draw>(generator.make());
}

}  // namespace cli
