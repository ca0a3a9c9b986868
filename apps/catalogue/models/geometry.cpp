#include <percept/io/image.hpp>
#include <percept/models/geometry.hpp>

#include "catalogue/catalogue.hpp"

namespace catalogue {
namespace {

using percept::Domain;

/// What both models take and give.
class Deforming : public Model {
 protected:
  void declare(double& gain, Domain& domain) {
    parameters.add("displacement", path_,
                   "Also write u in pixels, as .npy of shape (2, rows, cols): down, then right");
    parameters.add("gain", gain, "Strength of the strain; chosen, not fitted to observers");
    parameters.choice("domain", domain, {{"open", Domain::open}, {"walls", Domain::walls}},
                      "The open plane, or the paper's Eq. 5");
  }

  void check() const {
    if (path_.empty()) return;
    percept::io::require_writable(path_);
    if (percept::io::format_of(path_) != percept::io::Format::npy)
      throw percept::io::FileError(path_, "a displacement has two components, so it needs .npy");
  }

  Outcome finish(const percept::Deformation<float>& seen) const {
    const auto& [x, y] = seen.displacement;
    Outcome outcome{seen.percept.cast<double>(),
                    {{"max_displacement", double((x.square() + y.square()).sqrt().maxCoeff())}}};
    if (path_.empty()) return outcome;
    percept::Volume<float> both(percept::Shape{2, x.rows(), x.cols()});
    both.plane(0) = y;
    both.plane(1) = x;
    outcome.files.push_back({path_, percept::io::encode_volume(both)});
    return outcome;
  }

 private:
  std::string path_;
};

class Size : public Deforming {
 public:
  Size() {
    parameters.add("target", targets_,
                   "A pixel in the target, by default the centre; repeat for more", "ROW,COL");
    declare(options_.gain, options_.domain);
    parameters.add("reach", options_.reach, "Of the connectivity, in target sizes");
    parameters.choice(
        "method", options_.method,
        {{"distance", percept::SizeMethod::distance}, {"log", percept::SizeMethod::laplacian}},
        "Measure sizes by distance transform, or Laplacian of Gaussian");
    parameters.add("threshold", options_.units.threshold,
                   "Between figure and ground; by default set by the faintest shape");
    parameters.add("smoothing", options_.units.smoothing,
                   "Blur before thresholding; by default set by the noise");
    parameters.add("min-area", options_.units.min_area, "Ignore specks of fewer pixels");
  }

  Outcome see(const Input& input, const Context& context) const override {
    const Image<float>& image = input.grey;
    check();
    percept::SizeOptions options = options_;
    for (const std::string& target : targets_)
      options.targets.push_back(parse_pixel("--target", target));
    const auto seen = percept::SizeIllusion(options)(image, context.progress);
    Outcome outcome = finish(seen);
    outcome.results.insert(outcome.results.begin(), {{"size_ratio", seen.size_ratios[0]},
                                                     {"size_ratios", seen.size_ratios},
                                                     {"units", seen.units.count()}});
    if (seen.units.cut > 0)
      outcome.warnings.push_back(concat("the frame cuts ", seen.units.cut,
                                        " of the shapes, which are left out; add a margin"));
    if (seen.units.count() == 1)
      outcome.warnings.emplace_back(
          "found only the target; if there are faint shapes around it, set --threshold");
    if (options.targets.empty()) options.targets.push_back({image.rows() / 2, image.cols() / 2});
    if (std::any_of(options.targets.begin(), options.targets.end(), [&](percept::Pixel at) {
          return seen.units.hole[std::size_t(seen.units.labels(at.row, at.col))] != 0;
        })) {
      outcome.warnings.emplace_back(
          "the target is a hole in another shape, which can reverse the result; fill outlined "
          "circles, and remove any fixation mark");
    }
    if (seen.units.count() > 100)
      outcome.warnings.push_back(
          concat("found ", seen.units.count(),
                 " shapes; this model is meant for simple figures, not photographs"));
    return outcome;
  }

 private:
  percept::SizeOptions options_;
  Texts targets_;
};

class Orientation : public Deforming {
 public:
  Orientation() {
    parameters.add("target", target_, "A pixel at which --json reports the displacement",
                   "ROW,COL");
    declare(options_.gain, options_.domain);
    parameters.choice("lift", lift_, {{"gabor", Lift::gabor}, {"cake", Lift::cake}},
                      "What measures the contours");
    parameters.add("orientations", gabor_.orientations, "Number of channels");
    parameters.add("wavelength", gabor_.wavelength, "Of the Gabor filters, in pixels")
        .idle_unless([this] { return lift_ == Lift::gabor; }, "with --lift cake");
    parameters.add("sigma", gabor_.sigma, "Their envelope, or the pooling of the cake's energy");
  }

  Outcome see(const Input& input, const Context& context) const override {
    const Image<float>& image = input.grey;
    check();
    const percept::Pixel at = target_.empty() ? percept::Pixel{} : parse_pixel("--target", target_);
    percept::detail::require_within("the target's row", at.row, 0, image.rows() - 1);
    percept::detail::require_within("the target's column", at.col, 0, image.cols() - 1);
    const percept::GaborLift gabor(gabor_);
    percept::OrientationOptions options = options_;
    options.pooling = gabor_.sigma;
    const auto with = [&](const auto& lift) {
      return percept::OrientationIllusion(lift, options)(image, context.progress);
    };
    const auto seen = lift_ == Lift::gabor
                          ? with(gabor)
                          : with(percept::CakeLift({.orientations = gabor_.orientations}));
    Outcome outcome = finish(seen);
    if (!target_.empty()) {
      outcome.results.emplace_back("target_displacement",
                                   std::vector<double>{seen.displacement.y(at.row, at.col),
                                                       seen.displacement.x(at.row, at.col)});
    }
    return outcome;
  }

 private:
  enum class Lift { gabor, cake };

  percept::OrientationOptions options_;
  percept::GaborOptions gabor_;
  Lift lift_ = Lift::gabor;
  std::string target_;
};

}  // namespace

Models geometry_models() {
  return {
      {"size", "Size illusions, as a deformation of space", maker<Size>()},
      {"orientation", "Orientation illusions, as a deformation of space", maker<Orientation>()}};
}

}  // namespace catalogue
