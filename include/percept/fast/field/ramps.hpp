// A function s as a broken line, with few corners, which lie on whole cells of the levels:
//
//     s(r) = lowest + sum over m of bend(m) max(r - corner(m), 0).
//
// A clamp has two corners, and is matched exactly. tanh gets about twenty, and errs by 0.003.
#pragma once

#include <percept/fast/field/response.hpp>

namespace percept::inline PERCEPT_ABI::detail {

struct Ramps {
  struct Ramp {
    Index corner;
    double bend;
  };

  double lowest = 0;
  List<Ramp> ramps;  ///< From the right.

  /// For r within `reach` cells of 0.
  [[gnu::cold]] Ramps(const Response& s, double per_unit, Index reach) {
    // Outwards from 0 on each side, so that an odd s gets an odd line.
    List<Corner> corners;
    corners.push_back({0, s(0)});
    walk(s, per_unit, 1, reach, corners);
    std::reverse(corners.begin(), corners.end());
    walk(s, per_unit, -1, reach, corners);

    double right = 0;
    for (std::size_t m = 0; m < corners.size(); ++m) {
      const Corner& own = corners[m];
      const Corner& next = corners[std::min(m + 1, corners.size() - 1)];
      const double left =
          (own.fitted() - next.fitted()) / double(std::max<Index>(own.at - next.at, 1));
      if (m > 0 && std::abs(right - left) * double(reach) < 1e-4 * s.height) continue;
      if (m > 0) ramps.push_back({own.at, right - left});
      right = left;
    }
    lowest = corners.back().fitted();
  }

 private:
  struct Corner {
    Index at;
    double value;
    double area = 0, width = 0;  ///< Between s and the two chords that meet here.

    // Chords err on one side, so each corner moves by their mean error.
    double fitted() const { return value + area / width; }
  };

  /// Appends the ends of chords, each as long as the tolerance allows.
  static void walk(const Response& s, double per_unit, Index way, Index reach,
                   List<Corner>& corners) {
    while (corners.back().at != way * reach) {
      Corner& start = corners.back();
      double least = -infinity();  // Of the slopes that pass near enough to every point so far.
      double most = infinity();
      double rise = 0;
      double sum = 0;
      Index length = 0;
      while (start.at + way * length != way * reach) {
        const auto run = double(length + 1);
        const double next = s(double(start.at + way * (length + 1)) / per_unit) - start.value;
        if (next < least * run || next > most * run) break;
        // A long chord serves many pairs, so it is held closer.
        const double tolerance = 0.004 * s.height * std::min(4 / run, 1.0);
        least = std::max(least, (next - tolerance) / run);
        most = std::min(most, (next + tolerance) / run);
        sum += rise = next;
        ++length;
      }
      const double area = sum - rise * double(length + 1) / 2;
      start.area += area;
      start.width += double(length);
      corners.push_back({start.at + way * length, start.value + rise, area, double(length)});
    }
  }
};

}  // namespace percept::inline PERCEPT_ABI::detail
