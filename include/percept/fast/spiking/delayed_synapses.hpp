// The synapses of a neuron that share a delay form a bundle, and their pulses land together.
#pragma once

#include <percept/core/image.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI::detail {

struct DelayedSynapses {
  struct Bundle {
    double delay;
    Index first;  ///< Its place in `targets`. It ends where the next begins.
  };
  /// What a spike needs at once, in one line of the cache.
  struct Source {
    double delay;  ///< Of its first bundle.
    int first;
    int end;
  };

  std::vector<Source> sources{};  ///< One for each neuron; none if no synapse has a delay.
  std::vector<Bundle> bundles{};  ///< By neuron and then by delay, with one more to end the last.
  std::vector<int> targets{};
  std::vector<double> jumps{};  ///< One for each target, unless all have the `shared_jump`.
  double shared_jump = 0;
};

}  // namespace percept::inline PERCEPT_ABI::detail
