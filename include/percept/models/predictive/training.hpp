/// \file
/// Training a Hierarchy on photographs, one level after another. Each level learns from fresh
/// patches, encoded by the frozen levels below it with no feedback.
#pragma once

#include <percept/core/detail/fingerprint.hpp>
#include <percept/core/parallel.hpp>
#include <percept/core/progress.hpp>
#include <percept/models/predictive/hierarchy.hpp>
#include <percept/transforms/whiten.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

/// The factor that gives `contrast` to a patch of this deviation, cut from an image of unit
/// variance. A faint patch gets less.
inline double patch_gain(double deviation, const PatchContrast& contrast) {
  return std::sqrt(contrast.variance) / (contrast.each_patch ? std::max(deviation, 0.1) : 1);
}

}  // namespace detail

/// Whether a PatchSource must whiten its images.
enum class Whitening {
  needed,  ///< They are photographs.
  done,    ///< They are whitened already.
};

/// Whitened photographs, and random patches of them.
template <Real T>
class PatchSource {
 public:
  /// Whitens each image, drops a border of 8 pixels and scales the rest to unit variance.
  explicit PatchSource(const std::vector<Image<T>>& images, Pixel patch = {30, 30},
                       Whitening whitening = Whitening::needed)
      : patch_(patch), whitening_(whitening), fingerprint_(std::uint64_t(whitening)) {
    detail::require_at_least("the number of images", images.size(), 1);
    detail::require_size(patch.row, patch.col);
    for (const Image<T>& image : images) add(image);
  }

  /// Adds one more. \throws InvalidArgument if it is too small, or flat.
  void add(const Image<T>& image);

  Pixel patch() const { return patch_; }                      ///< Height and width of a patch.
  std::uint64_t fingerprint() const { return fingerprint_; }  ///< Tells these images from others.

  /// A batch of `count` flattened patches, each with zero mean.
  Image<T> sample(Index count, Random& random, const PatchContrast& contrast = {}) const;

 private:
  Pixel patch_;
  Whitening whitening_;
  std::vector<Image<T>> images_;
  std::uint64_t fingerprint_;
};

/// Options of train().
struct TrainingOptions {
  Index batches = 1000;        ///< For each level.
  Index batch_size = 100;      ///< Patches in a batch.
  LearningOptions learning{};  ///< See thesis_learning().
  Image<double> strength{};    ///< A factor on each pixel of every patch; by default 1.
  std::uint64_t seed = 0;      ///< Of the patches.
  /// Batches already done, counting through the levels. A network saved when Status::done was this
  /// goes on to the same result as if it had never stopped.
  Index done = 0;
};

/// The patches that train() shows to `net` as number `batch`, counting through the levels.
template <Real T, PriorOf<T> P>
Image<T> training_batch(const Hierarchy<T, P>& net, const PatchSource<T>& source,
                        const TrainingOptions& options, Index batch) {
  const Pixel patch = net.architecture().patch;
  const auto frame = Image<T>::Zero(patch.row, patch.col);
  detail::require_same_size("the source's patch",
                            Image<T>::Zero(source.patch().row, source.patch().col), frame);
  detail::require_within("batch_size", options.batch_size, 1, 1e6);
  detail::require_at_least("batch", batch, 0);
  Random random(options.seed, (std::uint64_t{1} << 32) + std::uint64_t(batch));
  Image<T> patches = source.sample(options.batch_size, random, net.architecture().contrast);
  if (options.strength.size() > 0) {
    detail::require_same_size("strength", options.strength, frame);
    const Image<T> strength = flatten(options.strength).transpose().template cast<T>();
    patches.rowwise() *= strength.row(0);
  }
  return patches;
}

/// Trains `net` in place. `progress` is called between batches, when `net` may be saved.
template <Real T, PriorOf<T> P>
void train(Hierarchy<T, P>& net, const PatchSource<T>& source, const TrainingOptions& options = {},
           const Progress& progress = {}) {
  detail::require_within("batches", options.batches, 1, 1e12);
  const Index total = net.levels() * options.batches;
  detail::require_within("done", options.done, 0, total);

  std::vector<std::vector<decltype(net.module(0, 0).encoder())>> frozen;
  for (Index batch = options.done; batch < total; ++batch) {
    report(progress, {"training", batch, total});
    const Index level = batch / options.batches;
    Image<T> layer = training_batch(net, source, options, batch);
    for (Index l = 0; l < level; ++l) {
      if (l == std::ssize(frozen)) {
        frozen.emplace_back();
        for (Index m = 0; m < net.modules(l); ++m)
          frozen.back().push_back(
              net.module(l, m).encoder(options.learning.iterations, options.learning.settling));
      }
      const Index units = net.level(l).module.units;
      Image<T> above(layer.rows(), net.modules(l) * units);
      parallel_for(net.modules(l), [&](Index m) {
        above.middleCols(m * units, units) =
            frozen[std::size_t(l)][std::size_t(m)](net.tiling(l).gather(layer, m));
      });
      layer.swap(above);
    }
    parallel_for(net.modules(level), [&](Index m) {
      net.module(level, m).learn(net.tiling(level).gather(layer, m), options.learning);
    });
  }
}

#ifdef PERCEPT_COMPILED
/// \cond
extern template decltype(train<float, CauchyPrior>) train<float, CauchyPrior>;
extern template decltype(train<double, CauchyPrior>) train<double, CauchyPrior>;
/// \endcond
#endif

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/models/predictive/training.ipp>
#endif
