// The neurons that are due later in the present window, dealt into pages of equal length.
#pragma once

#include <percept/core/detail/finite.hpp>
#include <percept/core/image.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI::detail {

class Calendar {
 public:
  /// Empties it, and shares out the clock from 1 to `end`.
  void start(double end, Index pages) {
    entries_.clear();
    last_.assign(end > 1 ? std::size_t(pages) : 0, -1);
    width_ = last_.empty() ? 0 : (end - 1) / double(pages);
    scale_ = last_.empty() ? 0 : 1 / width_;
    turn_to(0);
  }

  /// Where the first page that is still closed begins; infinite if there is none.
  double next() const { return next_; }

  /// `due` is at least next(). Returns where its page begins.
  EIGEN_ALWAYS_INLINE double add(Index neuron, double due) {
    const Index page = std::min(std::max(Index((due - 1) * scale_), page_), std::ssize(last_) - 1);
    entries_.push_back(
        {int(neuron), std::exchange(last_[std::size_t(page)], int(entries_.size()))});
    return edge(page);
  }

  /// Opens the next page. It lists everyone who was ever added to it.
  void open(const std::invocable<Index> auto& visit) {
    int at = last_[std::size_t(page_)];
    turn_to(page_ + 1);
    while (at >= 0) {
      const Entry entry = entries_[std::size_t(at)];
      visit(entry.neuron);
      at = entry.before;
    }
  }

 private:
  struct Entry {
    int neuron;
    int before;  ///< On the same page, or -1.
  };

  double edge(Index page) const { return 1 + double(page) * width_; }

  void turn_to(Index page) {
    page_ = page;
    next_ = page < std::ssize(last_) ? edge(page) : infinity();
  }

  std::vector<Entry> entries_;
  std::vector<int> last_;  ///< The newest entry of each page.
  Index page_ = 0;
  double next_ = infinity();
  double width_ = 0;
  double scale_ = 0;
};

}  // namespace percept::inline PERCEPT_ABI::detail
