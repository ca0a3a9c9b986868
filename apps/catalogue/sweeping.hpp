// What a sweep keeps of its inputs, and of each run.
#pragma once

#include <future>
#include <percept/analysis/sweep.hpp>

#include "catalogue/readers.hpp"

namespace catalogue {

/// Makes each value once, for whichever thread asks first. Cells come in the order of their images,
/// so only the last few are kept.
template <std::movable T>
class Recent {
 public:
  std::shared_future<T> get(std::size_t key, const std::function<T()>& make) {
    const std::lock_guard lock(mutex_);
    if (!values_.contains(key) && std::ssize(values_) > percept::threads())
      values_.erase(values_.begin());
    return values_.try_emplace(key, std::async(std::launch::deferred, make)).first->second;
  }

 private:
  std::mutex mutex_;
  std::map<std::size_t, std::shared_future<T>> values_;
};

/// What `generator` draws, as `model` is shown it, and its targets if it has any. The model is told
/// its resolution.
std::pair<Input, std::optional<Targets>> show_drawn(const Generator& generator, Model& model,
                                                    const Warn& warn);

/// Adds the match and its shift to a row. They are left out where there is none.
void measure_match(const Model& model, const Input& input, bool ranged, const Targets& targets,
                   const Warn& warn, const Context& context, percept::Measures& row);

/// The row for one run. `targets` may be null. A result that has the name of one of the `axes`
/// becomes result_NAME.
percept::Measures measure_cell(const Outcome& seen, const Input& input, const Targets* targets,
                               const Texts& axes, const Warn& warn);

}  // namespace catalogue
