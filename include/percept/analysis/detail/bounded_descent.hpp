// The least value of a function of an image, whose pixels each have their bounds: the spectral
// projected gradient of Birgin, Martinez & Raydan (2000).
#pragma once

#include <functional>
#include <percept/core/detail/check.hpp>
#include <percept/core/progress.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// A function at one point. Its gradient costs more, so it is found only if the point is kept.
struct Probe {
  double value;
  std::function<Image<double>()> slope;
  bool enough = false;  ///< Whether to stop here.
};

using Landscape = std::function<Probe(const Image<double>&)>;

struct Descent {
  Image<double> point;
  double value;
  Index iterations = 0;
  bool enough = false;
};

/// The best point that it meets. `status` has the iterations taken before, and the most in all.
inline Descent descend(const Landscape& f, Image<double> x, const Image<double>& low,
                       const Image<double>& high, Status status, const Progress& progress) {
  // A model's steps and kinks make its value rough, so a point need beat only the worst of so many.
  constexpr std::size_t memory = 6;
  Probe here = f(x);
  Descent best{x, here.value, 0, here.enough};
  std::vector<double> values{here.value};
  std::vector<double> records{here.value};
  Image<double> slope;
  Image<double> moved;
  double length = 0;
  for (; status.done < status.total && !best.enough; ++status.done, ++best.iterations) {
    report(progress, status);
    const Image<double> before = std::exchange(slope, (low < high).select(here.slope(), 0));
    const double steepest = slope.abs().maxCoeff();
    if (steepest == 0) break;
    const double bend = best.iterations == 0 ? 0 : (moved * (slope - before)).sum();
    length = best.iterations == 0 ? 0.25 / steepest
             : bend > 0           ? moved.square().sum() / bend
                                  : 4 * length;
    // Any longer, and pixels that hardly matter would be thrown to their bounds.
    length = std::min(length, 300 / steepest);

    const double worst =
        *std::max_element(values.end() - Index(std::min(memory, values.size())), values.end());
    moved = (x - length * slope).max(low).min(high) - x;
    for (;; moved /= 4, length /= 4) {
      if (moved.abs().maxCoeff() < 1e-5) return best;
      here = f(x + moved);
      if (here.value <= worst + 1e-4 * (slope * moved).sum()) break;
    }
    x += moved;
    values.push_back(here.value);
    if (here.value < best.value || here.enough)
      best = {x, here.value, best.iterations, here.enough};
    records.push_back(best.value);
    if (records.size() > 2 * memory &&
        records.end()[-2 * Index(memory)] - best.value < 1e-3 * std::abs(best.value))
      status.total = status.done;
  }
  return best;
}

}  // namespace percept::inline PERCEPT_ABI::detail
