/// \file
/// Levels of predictive estimators. The first level's modules each predict a tile of the pixels of
/// a patch; those of a higher level predict the responses of a tile of the modules below.
///
/// Raman (2017), "Computational mechanism of filling-in in the visual system", section 2.2.4.
#pragma once

#include <percept/models/predictive/module.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI {

/// One level of a Hierarchy. Its tiles must cover the grid below, from edge to edge.
struct LevelOptions {
  Pixel tile{
      12, 12};  ///< Height and width of what a module sees: pixels, or modules of the level below.
  Pixel stride{9, 9};      ///< From one tile to the next.
  ModuleOptions module{};  ///< The same for each of its modules.
  /// The variance with which the level below weighs this level's predictions (sigma_td^2).
  double feedback_variance = 10;
};

/// Two sets of parameters; docs/predictive-coding.md says why there are two.
enum class PredictivePreset {
  working,  ///< Ours, which learns oriented fields and fills in.
  stated,   ///< As printed, which gives noisy fields and an almost linear network.
};

/// The shape of a Hierarchy.
struct Architecture {
  Pixel patch{30, 30};               ///< Height and width of the input.
  std::vector<LevelOptions> levels;  ///< From the pixels up.
};

/// The thesis's network: nine modules on tiles of 12 x 12, and one above them. Its chapter 4 has
/// 130 and 256 units.
inline Architecture thesis_architecture(PredictivePreset preset = PredictivePreset::working,
                                        Index first_units = 64, Index second_units = 169) {
  const bool working = preset == PredictivePreset::working;
  return {{30, 30},
          {{{12, 12}, {9, 9}, {first_units, 3, 0.05, working ? 0.3 : 1e-6, working ? 0.3 : 1}},
           {{3, 3}, {1, 1}, {second_units, working ? 10.0 : 3.0, 0.1, working ? 1 : 1e-6, 1}}}};
}

/// The learning rule's constants under `preset`.
inline LearningOptions thesis_learning(PredictivePreset preset = PredictivePreset::working) {
  return preset == PredictivePreset::working ? LearningOptions{}
                                             : LearningOptions{.rate = 3, .goal = 0.05};
}

namespace detail {

/// Which columns of the layer below each module of a level reads.
class Tiling {
 public:
  /// The layer below is a grid of `below`, with `depth` values at each place.
  Tiling(Pixel below, Index depth, const LevelOptions& level)
      : run_(level.tile.col * depth), width_(below.row * below.col * depth) {
    const auto count = [](Index size, Index tile, Index stride) {
      require_within("tile", tile, 1, size);
      require_within("stride", stride, 1, tile);
      if ((size - tile) % stride != 0) {
        throw InvalidArgument(concat("tiles of ", tile, " with a stride of ", stride,
                                     " do not end at the edge of a grid of ", size));
      }
      return (size - tile) / stride + 1;
    };
    grid_ = {count(below.row, level.tile.row, level.stride.row),
             count(below.col, level.tile.col, level.stride.col)};
    require_within(
        "the weights of a level",
        double(grid_.row * grid_.col) * double(level.tile.row * run_) * double(level.module.units),
        1, 1e8);
    starts_.resize(grid_.row * grid_.col, level.tile.row);
    for (Index m = 0; m < starts_.rows(); ++m) {
      for (Index y = 0; y < starts_.cols(); ++y) {
        starts_(m, y) = ((m / grid_.col * level.stride.row + y) * below.col +
                         m % grid_.col * level.stride.col) *
                        depth;
      }
    }
  }

  Pixel grid() const { return grid_; }
  Index modules() const { return starts_.rows(); }
  Index inputs() const { return starts_.cols() * run_; }
  Index width() const { return width_; }

  template <Real T>
  Image<T> gather(const Image<T>& below, Index module) const {
    Image<T> tile(below.rows(), inputs());
    for (Index i = 0; i < below.rows(); ++i) {
      for (Index y = 0; y < starts_.cols(); ++y)
        std::copy_n(&below(i, starts_(module, y)), run_, &tile(i, y * run_));
    }
    return tile;
  }

  template <Real T>
  void scatter_add(const Image<T>& tile, Index module, Image<T>& below) const {
    for (Index y = 0; y < starts_.cols(); ++y)
      below.middleCols(starts_(module, y), run_) += tile.middleCols(y * run_, run_);
  }

  /// How many modules read each column below, as a row.
  template <Real T>
  Image<T> readers() const {
    Image<T> count = Image<T>::Zero(1, width_);
    for (Index m = 0; m < modules(); ++m) scatter_add<T>(Image<T>::Ones(1, inputs()), m, count);
    return count;
  }

 private:
  Index run_;
  Index width_;
  Pixel grid_;
  Image<Index> starts_;
};

inline std::vector<Tiling> tilings(const Architecture& architecture) {
  require_within("the patch's rows", architecture.patch.row, 1, 1024);
  require_within("the patch's cols", architecture.patch.col, 1, 1024);
  require_within("the number of levels", architecture.levels.size(), 1, 64);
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

  /// What level `l` predicts for the layer below it, averaged where tiles overlap. For level 0
  /// that is the perceptual image, flattened.
  Image<T> predict(Index l, const Image<T>& responses) const;

  /// The patch that one unit stands for. Units count through the modules of level `l`.
  Image<T> field(Index l, Index unit) const;

  /// \cond
  const detail::Tiling& tiling(Index l) const { return tilings_[checked(l)]; }
  /// \endcond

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
  std::vector<detail::Tiling> tilings_;
  P prior_;
  std::vector<std::vector<PeModule<T, P>>> modules_;
};

}  // namespace percept::inline PERCEPT_ABI

#include <percept/models/predictive/hierarchy.ipp>

#ifdef PERCEPT_COMPILED
/// \cond
extern template class percept::Hierarchy<float, percept::CauchyPrior>;
extern template class percept::Hierarchy<double, percept::CauchyPrior>;
/// \endcond
#endif
