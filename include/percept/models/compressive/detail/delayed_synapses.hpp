// The synapses of a neuron that share a delay form a bundle, and their pulses land together.
#pragma once

#include <Eigen/SparseCore>
#include <percept/core/detail/abi.hpp>
#include <vector>

namespace percept::detail {

struct DelayedSynapses {
  Eigen::SparseMatrix<double> bundles{};  ///< A column for each, by neuron and then by delay.
  std::vector<double> delays{};           ///< Of each bundle.
  std::vector<Eigen::Index> first{};      ///< Where each neuron's bundles start.
};

}  // namespace percept::detail
