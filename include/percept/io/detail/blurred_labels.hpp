// Telling a mask that was resampled, or saved with loss, from one that was drawn that way.
#pragma once

#include <percept/core/image.hpp>
#include <percept/core/text.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI::detail {

struct Blur {
  std::string evidence{};  ///< Empty if there is none.
  bool certain = false;
};

/// A connected piece of one rank.
struct LabelRegion {
  int rank = 0;
  Index area = 0;
  Index below_higher = 0;  ///< Pixels that touch a higher rank.
  Index between = 0;       ///< Pixels that touch a higher and a lower one.
  bool above_lower = false;
  bool touches_label = false;  ///< Another one, not the ground.
  bool solid = false;          ///< Some pixel touches nothing else.
};

inline std::vector<LabelRegion> label_regions(const Mask& ranks,
                                              std::vector<int>& lowest_neighbour) {
  std::vector<LabelRegion> regions;
  std::vector<bool> seen(std::size_t(ranks.size()));
  std::vector<Index> pending;
  for (Index seed = 0; seed < ranks.size(); ++seed) {
    if (ranks(seed) == 0 || seen[std::size_t(seed)]) continue;
    LabelRegion region{ranks(seed)};
    int& lowest_ever = lowest_neighbour[std::size_t(region.rank)];
    seen[std::size_t(seed)] = true;
    for (pending.push_back(seed); !pending.empty(); ++region.area) {
      const Pixel at{pending.back() / ranks.cols(), pending.back() % ranks.cols()};
      pending.pop_back();
      int low = region.rank;
      int high = region.rank;
      for (Index i = 0; i < 9; ++i) {
        const Index next =
            std::clamp<Index>(at.row + i / 3 - 1, 0, ranks.rows() - 1) * ranks.cols() +
            std::clamp<Index>(at.col + i % 3 - 1, 0, ranks.cols() - 1);
        low = std::min(low, ranks(next));
        high = std::max(high, ranks(next));
        region.touches_label |= ranks(next) != region.rank && ranks(next) != 0;
        if (ranks(next) != region.rank || seen[std::size_t(next)]) continue;
        seen[std::size_t(next)] = true;
        pending.push_back(next);
      }
      lowest_ever = std::min(lowest_ever, low);
      region.below_higher += high > region.rank ? 1 : 0;
      region.between += high > region.rank && low < region.rank ? 1 : 0;
      region.above_lower |= low < region.rank;
      region.solid |= low == high;
    }
    regions.push_back(region);
  }
  return regions;
}

/// `ranks` numbers the labels from 1, and `names` has what the user calls each.
///
/// Interpolation leaves values between those of its neighbours: many labels that are nowhere
/// solid, or, once they are rounded, a rim of label 1 around label 2.
inline Blur find_blur(const Mask& ranks, const std::vector<int>& names) {
  struct Summary {
    Index free_area = 0;  ///< Of its largest solid region that touches no higher label.
    Index area = 0, between = 0;
    bool solid = false, touches_label = false;
  };
  std::vector<int> lowest_neighbour(names.size() + 2, std::numeric_limits<int>::max());
  const std::vector<LabelRegion> regions = label_regions(ranks, lowest_neighbour);
  std::vector<Summary> labels(names.size() + 2);
  for (const LabelRegion& region : regions) {
    Summary& label = labels[std::size_t(region.rank)];
    if (region.solid && region.below_higher == 0)
      label.free_area = std::max(label.free_area, region.area);
    label.area += region.area;
    label.between += region.between;
    label.solid |= region.solid;
    label.touches_label |= region.touches_label;
  }
  Index solid = 0;
  Index stray = 0;
  for (const Summary& label : labels) {
    solid += label.solid ? 1 : 0;
    stray += !label.solid && label.touches_label ? 1 : 0;
  }
  if (stray >= 3 && stray > solid)
    return {concat(stray, " of its ", names.size(), " values occur only in specks and along edges"),
            true};

  Blur blur;
  for (const LabelRegion& region : regions) {
    if (region.below_higher < 3 || !region.above_lower) continue;
    const auto rank = std::size_t(region.rank);
    const Summary& label = labels[rank];
    const bool thin =
        double(region.area) <=
        double(region.below_higher) * std::max(1.5, std::sqrt(double(label.free_area)) / 8);
    const bool wraps = labels[rank + 1].solid && lowest_neighbour[rank + 1] == region.rank;
    const bool only_rim =
        labels[rank + 1].solid && 10 * label.between >= 9 * label.area && region.area > 8;
    const bool certain = thin && label.free_area > 0;
    if (certain || only_rim || (wraps && (label.free_area > 0 || region.between > 8)))
      blur = {concat("label ", names[rank - 1], " forms a rim along a higher one"), certain};
    if (certain) break;
  }
  return blur;
}

}  // namespace percept::inline PERCEPT_ABI::detail
