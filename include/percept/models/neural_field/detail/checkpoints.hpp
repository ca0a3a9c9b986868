// Visiting the states of a run from the last to the first, in little memory.
#pragma once

#include <percept/core/volume.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI::detail {

/// Keeps every stride-th state, and steps again from those to find the others. The number of steps
/// is not known ahead, so the stride doubles as they mount: N steps take at most 4 sqrt(N) + 3
/// volumes, and each is repeated at most once.
template <Real T>
class Checkpoints {
 public:
  /// Call it with the state before each step.
  void record(const Volume<T>& state) {
    if (steps_ % stride_ == 0 && std::ssize(kept_) == 2 * stride_ + 4) {
      for (std::size_t i = 1; 2 * i < kept_.size(); ++i) std::swap(kept_[i], kept_[2 * i]);
      release(kept_.size() / 2);
      stride_ *= 2;
    }
    if (steps_++ % stride_ == 0) keep(state);
  }

  /// Calls `visit(state)` on each of those, backwards. `run` must step as it did before.
  template <std::destructible Run>
  void rewind(Run& run, const std::invocable<const Volume<T>&> auto& visit) {
    while (!kept_.empty()) {
      const std::size_t base = kept_.size() - 1;
      const Index first = Index(base) * stride_;
      if (steps_ - first > 1) run.set_field(kept_.back());
      for (Index step = first + 1; step < steps_; ++step) {
        run.step();
        if (step + 1 < steps_) keep(run.field());
      }
      if (steps_ - first > 1) visit(run.field());
      for (std::size_t i = kept_.size(); i-- > base;) visit(kept_[i]);
      release(base);
      steps_ = first;
    }
  }

  /// How many it has needed so far.
  Index volumes() const { return std::ssize(kept_) + std::ssize(spare_); }

 private:
  void keep(const Volume<T>& state) {
    if (spare_.empty()) spare_.emplace_back(state.shape());
    kept_.push_back(std::move(spare_.back()));
    spare_.pop_back();
    parallel_chunks(state.values().size(), 1 << 16, [&](Index at, Index count) {
      std::copy_n(state.values().data() + at, count, kept_.back().values().data() + at);
    });
  }

  void release(std::size_t first) {
    for (; kept_.size() > first; kept_.pop_back()) spare_.push_back(std::move(kept_.back()));
  }

  std::vector<Volume<T>> kept_, spare_;
  Index steps_ = 0;
  Index stride_ = 1;
};

}  // namespace percept::inline PERCEPT_ABI::detail
