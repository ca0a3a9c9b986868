#include <percept/core/measures.hpp>
#include <percept/models/scale_space.hpp>

#include "catalogue/catalogue.hpp"

namespace catalogue {
namespace {

/// Quantises if asked to, then adds noise.
struct Wire {
  std::optional<percept::QuantisedChannel> quantised;
  percept::NoisyChannel noisy;

  void transmit(Image<float>& signal, percept::Random& random) const {
    if (quantised) quantised->transmit(signal, random);
    noisy.transmit(signal, random);
  }
};

class ScaleSpaceModel : public Model {
 public:
  ScaleSpaceModel() {
    using percept::ReceptiveField;
    using percept::Wiring;
    parameters.add("tau", options_.tau, "Finest time measured; sigma is sqrt(2 tau) pixels");
    parameters.add("order", options_.order, "Order of the back-solution under tau")
        .idle_unless([this] { return !blurred_; }, "with --no-back-solution");
    parameters.add("no-back-solution", blurred_, "Leave out the scales under tau");
    parameters.add("ratio", options_.ratio, "q, from one rung's time to the next");
    parameters.choice("wiring", options_.wiring,
                      {{"per-scale", Wiring::per_scale}, {"paper", Wiring::paper}},
                      "Send every scale, or only the finest");
    parameters.choice("field", options_.field,
                      {{"log", ReceptiveField::laplacian_of_gaussian},
                       {"dog", ReceptiveField::difference_of_gaussians}},
                      "Laplacian or difference of Gaussians");
    parameters.add("bits", bits_, "Quantise each ON and OFF channel");
    parameters.add("noise", noise_, "Add noise of this share of each channel's RMS");
    parameters.add("saturation", options_.saturation, "Clip each channel here");
    parameters.add("sampling", options_.sampling, "Sample each scale at up to this many sigmas");
  }

  bool has_gradient() const override { return true; }

  Outcome see(const Input& input, const Context& context) const override {
    const Image<float>& image = input.grey;
    const percept::ScaleSpaceOptions options = chosen(context);
    Wire wire{std::nullopt, percept::NoisyChannel(noise_)};
    if (bits_) wire.quantised.emplace(*bits_);
    const Image<float> seen = percept::ScaleSpace(options, wire)(image, context.progress).percept;
    const double decibels = percept::psnr(seen, image);
    return {seen.cast<double>(),
            {{"rungs", std::ssize(percept::scale_ladder(image.rows(), image.cols(), options))},
             {"psnr", decibels}}};
  }

 private:
  percept::ScaleSpaceOptions chosen(const Context& context) const {
    percept::ScaleSpaceOptions options = options_;
    options.seed = context.seed;
    if (blurred_) options.order.reset();
    return options;
  }

  Image<float> pull_back(const Image<float>& image, const Image<float>& weights,
                         const Context& context) const override {
    if (bits_)
      throw percept::InvalidArgument(
          "scale-space has no gradient with --bits, which makes it a staircase");
    return percept::ScaleSpace(chosen(context), percept::NoisyChannel(noise_))
        .gradient(image, weights, context.progress);
  }

  percept::ScaleSpaceOptions options_;
  bool blurred_ = false;
  std::optional<Index> bits_;
  double noise_ = 0;
};

}  // namespace

Models scale_space_models() {
  return {{"scale-space", "An image rebuilt from centre-surround measurements",
           maker<ScaleSpaceModel>()}};
}

}  // namespace catalogue
