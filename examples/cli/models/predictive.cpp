// percept run predictive, and percept train.
#include <percept/io/detail/records.hpp>
#include <percept/models/predictive.hpp>
#include <percept/models/predictive/storage.hpp>

#include "cli/files.hpp"

namespace cli {

/// The bytes of examples/data/network.npz.
std::string_view default_network();

namespace {

using percept::PredictivePreset;

class Predictive : public Model {
 public:
  Predictive() {
    parameters.add("network", network_,
                   "From percept train; by default, one trained on the bundled photographs");
    parameters.add("blind-spot", centre_, "Its centre; by default the image's", "ROW,COL");
    parameters.add("blind-size", options_.blind_size, "Its side in pixels; 0 for none");
    parameters.add("blind-mask", mask_, "A blind spot of any shape: an image that is 0 elsewhere");
    parameters.add("raw", options_.raw, "Neither whiten nor normalise, as for bar stimuli");
  }

  Outcome run(const Image<float>& image, const Context& context) const override {
    percept::PredictiveOptions options = options_;
    if (!centre_.empty()) options.blind_spot = parse_pixel("--blind-spot", centre_);
    if (!mask_.empty()) {
      if (!centre_.empty() || parameters.given("blind-size"))
        throw percept::InvalidArgument(
            "--blind-mask replaces --blind-spot and --blind-size; give one or the other");
      options.visibility = (read_mask(mask_) == 0).cast<double>();
      percept::detail::require_same_size(mask_, options.visibility, image);
    }
    const percept::PredictiveCoding model(network_.empty()
                                              ? percept::io::decode_network(default_network())
                                              : percept::io::read_network(network_),
                                          options);
    const auto seen = model(image, context.progress);
    Outcome outcome{seen.percept.cast<double>(),
                    {{"iterations", seen.iterations}, {"converged", seen.converged}},
                    false};
    if (const float hidden = (1 - seen.visibility).sum(); hidden > 0) {
      outcome.results.emplace_back("blind_spot_mean",
                                   double((seen.percept * (1 - seen.visibility)).sum() / hidden));
    }
    if (options.raw && image.abs().maxCoeff() > 10) {
      outcome.warnings.emplace_back(
          "--raw takes values as they are, and the network expects about -1 to 1; see --range");
    }
    return outcome;
  }

 private:
  percept::PredictiveOptions options_;
  std::string network_;
  std::string centre_;
  std::string mask_;
};

class Train : public Command {
 public:
  Train() {
    parameters.add("IMAGES", images_, "Photographs of at least 46 x 46").required = true;
    parameters
        .add("output", output_, "Network to write, as NPZ. An interrupted run resumes if repeated")
        .required = true;
    parameters.choice(
        "preset", preset_,
        {{"working", PredictivePreset::working}, {"stated", PredictivePreset::stated}},
        "Parameters that work, or those printed in the thesis");
    parameters.add("n1", first_units_, "Units in each module of level 1");
    parameters.add("n2", second_units_, "Units in level 2");
    parameters.add("batches", options_.batches, "For each level");
    parameters.add("batch-size", options_.batch_size, "Patches in a batch");
    parameters.add("strength", strength_, "Factor on the input in the blind spot");
    reader_.declare(parameters);
  }

  Results execute(const Context& context) override {
    const std::string extension =
        percept::detail::lower_case(percept::io::Path(output_).extension());
    for (const auto* picture : {".png", ".jpg", ".jpeg", ".tif", ".tiff", ".pgm", ".ppm"}) {
      if (extension == picture)
        throw percept::io::FileError(output_,
                                     "that names an image; a network's name should end in .npz");
    }
    std::optional<percept::PatchSource<float>> source;
    for (const std::string& path : images_) {
      const Image<float> image = reader_.read<float>(path);
      try {
        if (source) {
          source->add(image);
        } else {
          source.emplace(std::vector{image});
        }
      } catch (const percept::InvalidArgument& error) {
        throw percept::io::FileError(path, error.what());
      }
    }
    if (!source) throw percept::InvalidArgument("name at least one image");
    options_.learning = percept::thesis_learning(preset_);
    options_.seed = context.seed;
    if (strength_ != 1) options_.strength = percept::blind_spot<double>(30, 30, {}, 8, strength_);
    percept::Hierarchy<float> net(
        percept::thesis_architecture(preset_, first_units_, second_units_), context.seed);
    return {{"resumed_from_batch",
             percept::io::train_to_file(output_, net, *source, options_, context.progress)}};
  }

 private:
  Texts images_;
  std::string output_;
  ImageReader reader_;
  PredictivePreset preset_ = PredictivePreset::working;
  percept::TrainingOptions options_;
  Index first_units_ = 64;
  Index second_units_ = 169;
  double strength_ = 1;
};

}  // namespace

Models predictive_models() {
  return {{"predictive", "Predictive coding, which fills in a blind spot", maker<Predictive>()}};
}

std::unique_ptr<Command> train_command() { return std::make_unique<Train>(); }

}  // namespace cli
