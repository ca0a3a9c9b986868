#include "catalogue/training.hpp"

#include <percept/io/detail/records.hpp>
#include <percept/models/predictive/inference.hpp>
#include <percept/models/predictive/storage.hpp>

#include "catalogue/folders.hpp"

namespace catalogue {

void Training::declare(Parameters& parameters) {
  using percept::PredictivePreset;
  parameters.choice(
      "preset", preset_,
      {{"working", PredictivePreset::working},
       {"stated", PredictivePreset::stated},
       {"scaled", PredictivePreset::scaled}},
      "Parameters that work, those printed in the thesis, or those with a scaled prior");
  parameters.add("n1", first_units_, "Units in each module of level 1");
  parameters.add("n2", second_units_, "Units in level 2");
  parameters.add("batches", options_.batches, "For each level");
  parameters.add("batch-size", options_.batch_size, "Patches in a batch");
  parameters.add("strength", strength_, "Factor on the input in the blind spot");
  parameters.add("raw", raw_, "Do not whiten: the images already are");
  reader_.declare(parameters);
  reader_.declare_resize(parameters);
}

Training::Trained Training::run(const std::vector<Source>& images, const std::string& output,
                                const Context& context) const {
  using percept::io::FileError;
  const std::string extension =
      percept::detail::lower_case(percept::io::Path(output).extension().string());
  for (const auto* picture : {".png", ".jpg", ".jpeg", ".tif", ".tiff", ".pgm", ".ppm"}) {
    if (extension == picture)
      throw FileError(output, "that names an image; a network's name should end in .npz");
  }
  std::optional<percept::PatchSource<float>> patches;
  Index count = 0;
  for (const Source& source : images) {
    if (source.array == nullptr && same_file(source.name, output))
      throw FileError(output, "it is one of the images; name the network otherwise");
    for (const Image<float>& image : reader_.read_stack(source)) {
      try {
        if (patches) {
          patches->add(image);
        } else {
          patches.emplace(std::vector{image}, percept::Pixel{30, 30},
                          raw_ ? percept::Whitening::done : percept::Whitening::needed);
        }
      } catch (const percept::InvalidArgument& error) {
        throw FileError(source.name, error.what());
      }
      ++count;
    }
  }
  if (!patches) throw percept::InvalidArgument("name at least one image");
  percept::TrainingOptions options = options_;
  options.learning = percept::thesis_learning(preset_);
  options.seed = context.seed;
  if (strength_ != 1) options.strength = percept::blind_spot<double>(30, 30, {}, 8, strength_);
  auto net = percept::thesis_network(preset_, context.seed, first_units_, second_units_);
  Index resumed = 0;
  if (output.empty()) {
    train(net, *patches, options, context.progress);
  } else {
    resumed = percept::io::train_to_file(output, net, *patches, options, context.progress);
  }
  return {std::move(net), {{"resumed_from_batch", resumed}, {"images", count}}};
}

}  // namespace catalogue
