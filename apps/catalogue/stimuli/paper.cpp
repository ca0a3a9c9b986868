#include <percept/stimuli/bars.hpp>
#include <percept/stimuli/bertalmio2020.hpp>
#include <percept/stimuli/hermann.hpp>

#include "catalogue/stimuli/figure.hpp"

namespace catalogue {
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

void declare_grid(Parameters& parameters, percept::HermannOptions& options) {
  declare_side(parameters, options);
  parameters.add("period", options.period, "From one line to the next");
  parameters.add("width", options.width, "Of a line");
  parameters.add("offset", options.offset, "Where the first line starts");
  parameters.add("angle", options.angle, "Of the whole grid, in degrees");
  parameters.add("wave", options.wave, "How far the lines swing to each side, in pixels");
}

percept::Stimulus<double> crossing(const percept::HermannOptions& options) {
  return stimuli::single_crossing<double>(options.size);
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

}  // namespace

Generators paper_stimuli() {
  Generators list;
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
  return list;
}

}  // namespace catalogue
