// What the size and orientation models share.
#pragma once

#include <percept/io/image.hpp>
#include <percept/models/geometry.hpp>

#include "catalogue/geometric.hpp"

namespace catalogue {

/// What both models take and give.
class Deforming : public GeometricModel {
 public:
  bool sees_colour() const override { return true; }

 protected:
  void declare(double& gain, double general_gain, percept::Domain& domain) {
    parameters.presets(preset_, {{"paper", Preset::paper}, {"general", Preset::general}},
                       "The paper's model, repaired; or ours, fitted to people");
    parameters
        .add("displacement", path_,
             "Also write u in pixels, as .npy of shape (2, rows, cols): down, then right")
        .written = true;
    parameters.add("gain", gain, "Strength of the effect; only general's is fitted to observers")
        .default_for("general", general_gain);
    parameters.choice("domain", domain,
                      {{"open", percept::Domain::open}, {"walls", percept::Domain::walls}},
                      "The open plane, or the paper's Eq. 5");
  }

  bool general() const { return preset_ == Preset::general; }

  void add_general(const std::string& option, double& target, const std::string& help) {
    parameters.add(option, target, "For general: " + help).only_for({"general"});
  }

  void check() const {
    if (path_.empty()) return;
    percept::io::require_writable(path_);
    if (percept::io::format_of(path_) != percept::io::Format::npy)
      throw percept::io::FileError(path_, "a displacement has two components, so it needs .npy");
  }

  Outcome finish(const percept::Deformation<float>& seen, const Context& context) const {
    const auto& [x, y] = seen.displacement;
    Outcome outcome{seen.percept.cast<double>(),
                    {{"max_displacement", double((x.square() + y.square()).sqrt().maxCoeff())}}};
    if (context.arrays) {
      Image<double> values(2 * x.rows(), x.cols());
      values << y.cast<double>(), x.cast<double>();
      outcome.arrays.emplace_back("displacement",
                                  Array{std::move(values), {2, x.rows(), x.cols()}});
    }
    if (path_.empty()) return outcome;
    percept::Volume<float> both(percept::Shape{2, x.rows(), x.cols()});
    both.plane(0) = y;
    both.plane(1) = x;
    outcome.files.push_back({path_, percept::io::encode_volume(both)});
    return outcome;
  }

 private:
  enum class Preset { paper, general };

  Preset preset_ = Preset::paper;
  std::string path_;
};

}  // namespace catalogue
