// The steps of the edges model that do not depend on the types of its lift and kernels.
#pragma once

#include <percept/core/volume.hpp>
#include <percept/models/edges/options.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// What the kernels smooth, on the pool grid. Rivals are a ratio of two pools, which float's
/// rounding in an FFT would swamp far from strong edges.
struct EdgePools {
  Volume<double> energy;    // u e
  Volume<double> weighted;  // u e^2
  Volume<double> crowd;     // u e again, for the other kernel
};

template <Real T>
class EdgeStages {
 public:
  EdgeStages(const Image<T>& image, const EdgesOptions& options);

  /// L on the edge grid.
  const Image<T>& input() const { return input_; }

  /// Takes the lifted input.
  EdgePools collect(Volume<T> channels);
  /// Takes the smoothed pools, and sets the two gains.
  void compete(const EdgePools& pools);
  Image<T> percept() const;

  Image<T> gate;
  Image<T> contrast;

 private:
  /// Each pixel's mean of each of the pools, weighted by its share in each orientation.
  std::array<Image<T>, 3> gather(const EdgePools& pools) const;

  EdgesOptions options_;
  Image<T> luminance_;
  Image<T> input_;
  Image<T> energy_;
  Volume<T> shares_;
};

}  // namespace percept::inline PERCEPT_ABI::detail

#ifndef PERCEPT_COMPILED
#include <percept/models/edges/detail/stages.ipp>
#endif
