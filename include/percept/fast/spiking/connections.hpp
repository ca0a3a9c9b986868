// A network's synapses, laid out for the event loop. Its runs share them.
#pragma once

#include <Eigen/SparseCore>
#include <percept/core/detail/memory.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI::detail {

/// Lists of targets. Each has its own jump, unless there is a shared one.
struct Targets {
  const int* neurons;
  const double* jumps;
  double shared_jump;
};

/// The synapses without a delay. Each neuron's are filled up to whole groups, with targets that
/// are numbered past the last neuron.
class PromptSynapses {
 public:
  static constexpr Index group = 8;
  static constexpr Index ahead = 64;  ///< This many targets can be read from any place on.

  PromptSynapses() = default;

  /// `weights` is compressed, with no explicit zeros.
  explicit PromptSynapses(const Eigen::SparseMatrix<double>& weights) {
    const int* const outer = weights.outerIndexPtr();
    const double* const values = weights.valuePtr();
    for (Index i = 0; i < weights.cols(); ++i)
      starts_.push_back(starts_.back() + (outer[i + 1] - outer[i] + group - 1) / group * group);
    if (empty()) return;
    if (std::count(values, values + weights.nonZeros(), values[0]) == weights.nonZeros())
      shared_jump_ = values[0];
    int* const neurons = neurons_.reserve(starts_.back() + ahead);
    if (shared_jump_ == 0) std::fill_n(jumps_.reserve(starts_.back()), starts_.back(), 0);
    for (Index i = 0; i < weights.cols(); ++i) {
      const Index count = outer[i + 1] - outer[i];
      const Index first = *range(i);
      std::copy_n(weights.innerIndexPtr() + outer[i], count, neurons + first);
      if (shared_jump_ == 0) std::copy_n(values + outer[i], count, jumps_.data() + first);
      for (Index k = first + count; k < range(i)[1]; ++k)
        neurons[k] = int(weights.rows() + k % group);
    }
  }

  bool empty() const { return starts_.back() == 0; }
  Targets targets() const { return {neurons_.data(), jumps_.data(), shared_jump_}; }
  /// Where the targets of neuron i begin, and next to that where they end.
  const Index* range(Index i) const { return starts_.data() + i; }

 private:
  std::vector<Index> starts_{0};
  Buffer<int> neurons_;  ///< On huge pages: spikes read them in no order.
  Buffer<double> jumps_;
  double shared_jump_ = 0;
};

/// The synapses of a neuron that share a delay form a bundle, and their pulses land together.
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

struct Connections {
  PromptSynapses prompt;
  DelayedSynapses late;
};

}  // namespace percept::inline PERCEPT_ABI::detail
