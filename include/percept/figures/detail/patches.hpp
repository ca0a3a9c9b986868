// The connected patches of ink and ground in a figure: how they nest, and where shapes touch.
#pragma once

#include <percept/figures/detail/regions.hpp>
#include <percept/figures/scale.hpp>
#include <utility>

namespace percept::inline PERCEPT_ABI::detail {

struct Patch {
  bool ink = false;
  bool framed = false;
  int parent = 0;  ///< The patch that encloses it; 0 if it is framed.
  Index area = 0;
  Index silhouette = 0;  ///< Its area with all that it encloses.
  Index top = 0;
  std::vector<std::array<Index, 2>> ends;  ///< The first and last column in each row from `top`.
  std::vector<int> children;

  /// The longer side of its bounding box.
  Index extent() const {
    auto [left, right] = ends[0];
    for (const auto& [first, last] : ends) {
      left = std::min(left, first);
      right = std::max(right, last);
    }
    return std::max<Index>(right - left + 1, std::ssize(ends));
  }

  /// The silhouette over the pixels in its convex hull.
  double solidity() const {
    auto hull = double(ends.size());
    for (const std::size_t side : {0U, 1U}) {
      const auto out = [&](std::size_t row) {
        return double(side == 0 ? -ends[row][0] : ends[row][1]);
      };
      const auto slope = [&](std::size_t from, std::size_t to) {
        return (out(to) - out(from)) / double(to - from);
      };
      std::vector<std::size_t> corners;
      for (std::size_t row = 0; row < ends.size(); ++row) {
        while (corners.size() > 1 &&
               slope(corners.end()[-2], corners.back()) <= slope(corners.back(), row))
          corners.pop_back();
        corners.push_back(row);
      }
      hull += out(0);
      for (std::size_t i = 1; i < corners.size(); ++i) {
        const std::size_t from = corners[i - 1];
        for (std::size_t row = from + 1; row <= corners[i]; ++row)
          hull += std::floor(out(from) + slope(from, corners[i]) * double(row - from) + 1e-9);
      }
    }
    return double(silhouette) / hull;
  }

  bool convex() const { return solidity() > 0.95; }
};

/// Patches are numbered from 1 in reading order, so a parent comes before its children.
class Patches {
 public:
  Patches(Regions& regions, Index rows, Index cols) : ids(rows, cols), all_(1) {
    std::vector<int> id_of(regions.runs.size());
    for (std::size_t i = 0; i < regions.runs.size(); ++i) {
      const auto& [row, first, end, side] = regions.runs[i];
      const std::size_t root = regions.root(i);
      if (id_of[root] == 0) {
        id_of[root] = count();
        const bool framed = regions.framed[root];
        const Index area = regions.area[root];
        all_.push_back({side, framed, framed ? 0 : ids(row - 1, first), area, area, row, {}, {}});
      }
      Patch& patch = all_[std::size_t(id_of[root])];
      if (std::ssize(patch.ends) == row - patch.top) patch.ends.push_back({first, 0});
      patch.ends.back()[1] = end - 1;
      std::fill_n(&ids(row, first), end - first, id_of[root]);
    }
    for (int id = count() - 1; id > 0; --id) {
      Patch& parent = all_[std::size_t((*this)[id].parent)];
      parent.silhouette += (*this)[id].silhouette;
      parent.children.push_back(id);
    }
  }

  /// One more than the highest id.
  int count() const { return int(all_.size()); }
  const Patch& operator[](int id) const { return all_[std::size_t(id)]; }

  /// Calls `visit` with the index of each pixel of a patch, in reading order.
  template <std::invocable<Index> Visit>
  void each_pixel(int id, Visit visit) const {
    for (Index row = (*this)[id].top; const auto& [first, last] : (*this)[id].ends) {
      for (Index p = row * ids.cols() + first; p <= row * ids.cols() + last; ++p) {
        if (ids(p) == id) visit(p);
      }
      ++row;
    }
  }

  Mask ids;

 private:
  std::vector<Patch> all_;
};

/// Parts shapes at their necks, by a watershed on the distance to their boundary. `pieces` starts
/// as the ids of the patches; each further piece gets a new id. Returns how many were added.
template <Real T>
int part_at_necks(const Patches& patches, Mask& pieces) {
  std::vector<Index> pixels;
  for (int id = 1; id < patches.count(); ++id) {
    if (patches[id].ink && patches[id].area >= 50 && !patches[id].convex())
      patches.each_pixel(id, [&](Index p) { pixels.push_back(p); });
  }
  if (pixels.empty()) return 0;
  Mask basins = Mask::Zero(pieces.rows(), pieces.cols());
  for (const Index p : pixels) basins(p) = pieces(p);
  const Image<T> depth = distance_transform<T>(basins);
  std::stable_sort(pixels.begin(), pixels.end(),
                   [&](Index a, Index b) { return depth(a) > depth(b); });

  // Basins are numbered as they appear, so of two the lower number has the higher peak.
  struct Basin {
    int joined;
    T peak;
    int piece = 0;
  };
  std::vector<Basin> all{{0, 0}};
  const auto basin = [&](int id) -> Basin& { return all[std::size_t(id)]; };
  const auto root = [&](int id) {
    while (basin(id).joined != id) id = basin(id).joined = basin(basin(id).joined).joined;
    return id;
  };
  basins.setZero();
  const Index cols = pieces.cols();
  for (const Index p : pixels) {
    T steepest = 0;
    for (Index n = 0; n < 9; ++n) {
      const Index row = p / cols + n / 3 - 1;
      const Index col = p % cols + n % 3 - 1;
      if (n == 4 || row < 0 || row >= pieces.rows() || col < 0 || col >= cols) continue;
      if (basins(row, col) == 0 || pieces(row, col) != pieces(p)) continue;
      if (basins(p) != 0) {
        const int higher = std::min(root(basins(p)), root(basins(row, col)));
        Basin& lower = basin(std::max(root(basins(p)), root(basins(row, col))));
        const bool neck = depth(p) < T(0.7) * lower.peak && depth(p) + 2 < lower.peak;
        if (!neck) lower.joined = higher;
      }
      if (depth(row, col) <= steepest) continue;
      steepest = depth(row, col);
      basins(p) = basins(row, col);
    }
    if (basins(p) != 0) continue;
    basins(p) = int(all.size());
    all.push_back({basins(p), depth(p)});
  }

  int next = patches.count();
  std::vector<char> taken(std::size_t(next), 0);
  for (const Index p : pixels) {
    int& piece = basin(root(basins(p))).piece;
    if (piece == 0)
      piece = std::exchange(taken[std::size_t(pieces(p))], 1) != 0 ? next++ : pieces(p);
    pieces(p) = piece;
  }
  return next - patches.count();
}

}  // namespace percept::inline PERCEPT_ABI::detail
