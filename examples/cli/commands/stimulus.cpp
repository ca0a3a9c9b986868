// percept stimulus, and the generators it offers.
#include <percept/io/image.hpp>
#include <percept/stimuli/bars.hpp>
#include <percept/stimuli/battery.hpp>
#include <percept/stimuli/bertalmio2020.hpp>
#include <percept/stimuli/geometric.hpp>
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

class BatteryFigure : public Generator {
 public:
  explicit BatteryFigure(percept::BatteryRecipe recipe) : recipe_(std::move(recipe)) {
    parameters.add("ppd", options_.ppd, "Pixels per degree");
    parameters.add("scale", options_.scale, "Factor on every length");
    parameters.add("contrast", options_.contrast, "Factor on the contrast");
    parameters.add("margin", options_.margin, "Grey around the figure, in degrees");
  }

  percept::Stimulus<double> draw() const override {
    auto trial = recipe_.draw<double>(options_);
    return {std::move(trial.image), std::move(trial.mask)};
  }

 private:
  percept::BatteryRecipe recipe_;
  percept::BatteryOptions options_;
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

template <std::default_initializable Options>
void declare_side(Parameters& parameters, Options& options) {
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

void declare_ebbinghaus(Parameters& parameters, percept::EbbinghausOptions& options) {
  declare_side(parameters, options);
  parameters.add("target", options.target, "Its diameter");
  parameters.add("inducer", options.inducer, "Their diameter");
  parameters.add("count", options.count, "Of inducers");
  parameters.add("gap", options.gap, "From the target's edge to theirs");
}

percept::Stimulus<double> side_by_side(const percept::EbbinghausOptions& options) {
  return stimuli::ebbinghaus_pair<double>(options.size);
}

void declare_delboeuf(Parameters& parameters, percept::DelboeufOptions& options) {
  declare_side(parameters, options);
  parameters.add("target", options.target, "Its diameter");
  parameters.add("gap", options.gap, "From the target's edge to the ring");
  parameters.add("stroke", options.stroke, "Thickness of the ring");
}

void declare_lines(Parameters& parameters, percept::LineFigureOptions& options) {
  declare_side(parameters, options);
  parameters.add("stroke", options.stroke, "Thickness of the lines");
}

struct BarOptions {
  Index first = 2;
  Index last = 27;
  Index shift = 0;
};

void declare_bar(Parameters& parameters, BarOptions& options) {
  parameters.add("first", options.first, "First column");
  parameters.add("last", options.last, "Last column");
  parameters.add("shift", options.shift, "Rows below the middle");
}

// Bright, so that a PNG can hold it. The network answers -x with -r.
percept::Stimulus<double> bright_bar(const BarOptions& options) {
  const Image<double> image =
      stimuli::bar<double>(options.first, options.last, options.shift).abs();
  return {image, image.cast<int>()};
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
    list.push_back({"bar", "A bar across the blind spot, for predictive --raw",
                    figure(bright_bar, declare_bar)});
    list.push_back({"ebbinghaus", "A disc among discs",
                    figure(stimuli::ebbinghaus<double>, declare_ebbinghaus)});
    list.push_back({"ebbinghaus-pair", "Small and large inducers, side by side",
                    figure(side_by_side, declare_side)});
    list.push_back(
        {"delboeuf", "A disc in a ring", figure(stimuli::delboeuf<double>, declare_delboeuf)});
    list.push_back(
        {"hering", "Parallels across rays", figure(stimuli::hering<double>, declare_lines)});
    list.push_back(
        {"wundt", "Parallels across diamonds", figure(stimuli::wundt<double>, declare_lines)});
    list.push_back(
        {"zollner", "Hatched parallels", figure(stimuli::zollner<double>, declare_lines)});
    for (const auto& recipe : stimuli::battery_recipes()) {
      list.push_back({recipe.name, "Battery, in degrees (" + recipe.source + ")",
                      maker<BatteryFigure>(recipe)});
    }
    return list;
  }();
  return all;
}

std::unique_ptr<Command> stimulus_command(const Entry<Generator>& generator) {
  return std::make_unique<Draw>(generator.make());
}

}  // namespace cli
