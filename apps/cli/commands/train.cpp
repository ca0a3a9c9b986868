// percept train.
#include <percept/io/detail/records.hpp>
#include <percept/models/predictive.hpp>
#include <percept/models/predictive/storage.hpp>

#include "cli/files.hpp"

namespace cli {
namespace {

using percept::PredictivePreset;

class Train : public Command {
 public:
  Train() {
    parameters
        .add("IMAGES", images_, "Photographs of at least 46 x 46, or stacks or folders of them")
        .required = true;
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
    parameters.add("raw", raw_, "Do not whiten: the images already are");
    reader_.declare(parameters);
    reader_.declare_resize(parameters);
  }

  Results execute(const Context& context) override {
    const std::string extension =
        percept::detail::lower_case(percept::io::Path(output_).extension().string());
    for (const auto* picture : {".png", ".jpg", ".jpeg", ".tif", ".tiff", ".pgm", ".ppm"}) {
      if (extension == picture)
        throw percept::io::FileError(output_,
                                     "that names an image; a network's name should end in .npz");
    }
    for (const std::string& path : images_) {
      if (same_file(path, output_))
        throw percept::io::FileError(output_,
                                     "it is one of the images; name the network otherwise");
    }
    std::optional<percept::PatchSource<float>> source;
    Index count = 0;
    for (const std::string& path : expand_folders(images_, {output_})) {
      for (const Image<float>& image : reader_.read_stack(path)) {
        try {
          if (source) {
            source->add(image);
          } else {
            source.emplace(std::vector{image}, percept::Pixel{30, 30},
                           raw_ ? percept::Whitening::done : percept::Whitening::needed);
          }
        } catch (const percept::InvalidArgument& error) {
          throw percept::io::FileError(path, error.what());
        }
        ++count;
      }
    }
    if (!source) throw percept::InvalidArgument("name at least one image");
    options_.learning = percept::thesis_learning(preset_);
    options_.seed = context.seed;
    if (strength_ != 1) options_.strength = percept::blind_spot<double>(30, 30, {}, 8, strength_);
    percept::Hierarchy<float> net(
        percept::thesis_architecture(preset_, first_units_, second_units_), context.seed);
    return {{"resumed_from_batch",
             percept::io::train_to_file(output_, net, *source, options_, context.progress)},
            {"images", count}};
  }

 private:
  Texts images_;
  std::string output_;
  ImageReader reader_{warn};
  bool raw_ = false;
  PredictivePreset preset_ = PredictivePreset::working;
  percept::TrainingOptions options_;
  Index first_units_ = 64;
  Index second_units_ = 169;
  double strength_ = 1;
};

}  // namespace

std::unique_ptr<Command> train_command() { return std::make_unique<Train>(); }

}  // namespace cli
