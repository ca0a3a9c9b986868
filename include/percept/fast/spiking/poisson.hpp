// Many Poisson processes as one of their total rate, each of whose pulses then draws its owner. A
// table of where to start the search makes that draw take constant time (Chen & Asau 1974).
#pragma once

#include <percept/core/random.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI::detail {

class PoissonPulses {
 public:
  struct Source {
    double rate;
    double jump;
    int neuron;
  };

  PoissonPulses() = default;

  /// From `time` on. Every rate is positive.
  PoissonPulses(std::vector<Source> sources, const Random& random, double time)
      : sources_(std::move(sources)), random_(random) {
    if (sources_.empty()) return;
    for (Source& source : sources_) source.rate = total_ += source.rate;
    for (std::size_t i = 0, at = 0; i < sources_.size(); ++i)
      guide_.push_back(at = find(at, double(i) / double(sources_.size())));
    next_ = time + wait();
  }

  bool empty() const { return sources_.empty(); }
  double next_arrival() const { return next_; }

  const Source& pop() {
    next_ += wait();
    const double share = random_.uniform();
    return sources_[find(guide_[std::size_t(share * double(guide_.size()))], share)];
  }

 private:
  double wait() { return -std::log(1 - random_.uniform()) / total_; }

  std::size_t find(std::size_t at, double share) const {
    while (at + 1 < sources_.size() && sources_[at].rate <= share * total_) ++at;
    return at;
  }

  std::vector<Source> sources_;  ///< With their rates summed up to each.
  std::vector<std::size_t> guide_;
  Random random_{0};
  double total_ = 0;
  double next_ = infinity();
};

}  // namespace percept::inline PERCEPT_ABI::detail
