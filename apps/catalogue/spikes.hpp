// Spikes as a front end hands them out.
#pragma once

#include <percept/models/compressive/network.hpp>

#include "catalogue/catalogue.hpp"

namespace catalogue {

/// A row for each spike: the neuron, and the time in milliseconds.
inline Array spike_array(const percept::Activity& activity) {
  const Index count = std::ssize(activity.spikes);
  Array array{Image<double>(count, 2), {count, 2}};
  for (Index i = 0; const auto& [time, neuron] : activity.spikes) {
    array.values(i, 0) = double(neuron);
    array.values(i++, 1) = time;
  }
  return array;
}

}  // namespace catalogue
