/// \file
/// Levels of predictive estimators. The first level's modules each predict a tile of the pixels of
/// a patch; those of a higher level predict the responses of a tile of the modules below.
///
/// Raman (2017), "Computational mechanism of filling-in in the visual system", section 2.2.4.
#pragma once

#include <percept/models/predictive/module.hpp>
#include <percept/models/predictive/tiling.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI {

/// Three sets of parameters; docs/predictive-coding.md compares them.
enum class PredictivePreset {
  working,  ///< Ours, which learns oriented fields and fills in.
  stated,   ///< As printed, which gives noisy fields and an almost linear network.
  scaled,   ///< As printed, with a prior whose scale is the goal for the responses.
};

/// How strong the whitened patches are that a Hierarchy learns from and expects.
struct PatchContrast {
  double variance = 0.1;   ///< Of the pixels.
  bool each_patch = true;  ///< Whether every patch is given that variance, or only every image.

  bool operator==(const PatchContrast&) const = default;  ///< Member by member.
};

/// The shape of a Hierarchy.
struct Architecture {
  Pixel patch{30, 30};               ///< Height and width of the input.
  std::vector<LevelOptions> levels;  ///< From the pixels up.
  PatchContrast contrast{};          ///< Of the input.

  /// What a structured binding takes.
  using Bound = detail::Members<&Architecture::patch, &Architecture::levels>;
};

/// The learning rule's constants under `preset`.
inline LearningOptions thesis_learning(PredictivePreset preset = PredictivePreset::working) {
  return preset == PredictivePreset::working ? LearningOptions{}
                                             : LearningOptions{.rate = 3, .goal = 0.05};
}

/// The prior under `preset`.
inline CauchyPrior thesis_prior(PredictivePreset preset = PredictivePreset::working) {
  return {preset == PredictivePreset::scaled ? std::sqrt(thesis_learning(preset).goal) : 1};
}

/// The thesis's network: nine modules on tiles of 12 x 12, and one above them. Its chapter 4 has
/// 130 and 256 units. It goes with thesis_prior(); thesis_network() puts the two together.
inline Architecture thesis_architecture(PredictivePreset preset = PredictivePreset::working,
                                        Index first_units = 64, Index second_units = 169) {
  const auto with = [](ModuleOptions first, ModuleOptions second, PatchContrast contrast = {}) {
    return Architecture{{30, 30}, {{{12, 12}, {9, 9}, first}, {{3, 3}, {1, 1}, second}}, contrast};
  };
  if (preset == PredictivePreset::working)
    return with({first_units, 3, 0.05, 0.3, 0.3}, {second_units, 10, 0.1, 1, 1});
  if (preset == PredictivePreset::stated)
    return with({first_units, 3, 0.05, 1e-6, 1}, {second_units, 3, 0.1, 1e-6, 1});
  const double goal =
      thesis_learning(preset).goal;  // The printed alphas weigh log(1 + r^2 / goal).
  return with({first_units, 3, 0.05 / goal, 1e-6, 1}, {second_units, 0.5, 0.1 / goal, 1e-6, 1},
              {.variance = 0.2, .each_patch = false});
}

namespace detail {

using percept::Tiling;

inline void validate(const PatchContrast& contrast) {
  require_within("the variance of a patch", contrast.variance, 1e-12, 1e12);
}

inline std::vector<Tiling> tilings(const Architecture& architecture) {
  require_within("the patch's rows", architecture.patch.row, 1, 1024);
  require_within("the patch's cols", architecture.patch.col, 1, 1024);
  require_within("the number of levels", architecture.levels.size(), 1, 64);
  validate(architecture.contrast);
  std::vector<Tiling> result;
  Pixel below = architecture.patch;
  Index depth = 1;
  for (const LevelOptions& level : architecture.levels) {
    validate(level.module);
    require_within("feedback_variance", level.feedback_variance, 1e-12, 1e12);
    below = result.emplace_back(below, depth, level).grid();
    depth = level.module.units;
  }
  return result;
}

}  // namespace detail

/// The responses of a Hierarchy to a batch: for each level, a row for each patch, holding the
/// responses of its modules one after another.
template <Real T>
using Responses = std::vector<Image<T>>;

/// A network of PeModule. See infer() and train().
template <Real T, PriorOf<T> P = CauchyPrior>
class Hierarchy {
 public:
  /// With random weights. \throws InvalidArgument if the tiles do not fit.
  explicit Hierarchy(Architecture architecture = thesis_architecture(), std::uint64_t seed = 0,
                     P prior = {});

  const Architecture& architecture() const { return architecture_; }  ///< Its shape.
  const P& prior() const { return prior_; }                           ///< Its Prior.
  Index levels() const { return std::ssize(tilings_); }         ///< How many; they count from 0.
  Index modules(Index l) const { return tiling(l).modules(); }  ///< How many level `l` has.
  /// The options of level `l`.
  const LevelOptions& level(Index l) const { return architecture_.levels[checked(l)]; }
  /// Module `m` of level `l`, counting row after row.
  const PeModule<T, P>& module(Index l, Index m) const {
    return modules_[checked(l)][checked(l, m)];
  }
  /// The same, to change.
  PeModule<T, P>& module(Index l, Index m) { return modules_[checked(l)][checked(l, m)]; }

  /// The responses of level `l` to a batch of the layer below it, with no feedback from above.
  Image<T> encode(Index l, const Image<T>& below, Index iterations = 30,
                  Settling settling = Settling::steps) const;

  /// What level `l` predicts for the layer below it, averaged where tiles overlap. For level 0
  /// that is the perceptual image, flattened.
  Image<T> predict(Index l, const Image<T>& responses) const;

  /// The patch that one unit stands for. Units count through the modules of level `l`.
  Image<T> field(Index l, Index unit) const;

  /// What each module of level `l` reads: `tiling(l).gather(below, m)` is the input of module `m`,
  /// where `below` is a batch of patches, or of the responses of level `l` - 1.
  const Tiling& tiling(Index l) const { return tilings_[checked(l)]; }

 private:
  std::size_t checked(Index l) const {
    detail::require_within("level", l, 0, levels() - 1);
    return std::size_t(l);
  }
  std::size_t checked(Index l, Index m) const {
    detail::require_within("module", m, 0, modules(l) - 1);
    return std::size_t(m);
  }

  Architecture architecture_;
  std::vector<Tiling> tilings_;
  P prior_;
  std::vector<std::vector<PeModule<T, P>>> modules_;
};

/// The thesis's network under `preset`, with random weights. Train it with thesis_learning().
template <Real T = float>
Hierarchy<T> thesis_network(PredictivePreset preset = PredictivePreset::working,
                            std::uint64_t seed = 0, Index first_units = 64,
                            Index second_units = 169) {
  return Hierarchy<T>(thesis_architecture(preset, first_units, second_units), seed,
                      thesis_prior(preset));
}

}  // namespace percept::inline PERCEPT_ABI

#include <percept/models/predictive/hierarchy.ipp>

#ifdef PERCEPT_COMPILED
/// \cond
extern template class percept::Hierarchy<float, percept::CauchyPrior>;
extern template class percept::Hierarchy<double, percept::CauchyPrior>;
/// \endcond
#endif
