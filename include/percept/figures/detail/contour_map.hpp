// Reading a volume of contour energy along a line: is there a contour, and what does it end on?
#pragma once

#include <algorithm>
#include <numbers>
#include <optional>
#include <percept/core/segment.hpp>
#include <percept/core/volume.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI::detail {

/// Energy E as E^2 / |E|, the norm being over orientations: tuned as sharply as power, yet linear
/// in contrast. It refers to the volume that it was made from.
template <Real T>
class ContourMap {
 public:
  explicit ContourMap(const Volume<T>& energy)
      : energy_(energy), weight_(Image<T>::Constant(energy.rows(), energy.cols(), T(1e-30))) {
    for (Index k = 0; k < channels(); ++k) weight_ += energy.plane(k).square();
    top_ = std::sqrt(weight_.maxCoeff());
    weight_ = weight_.rsqrt();
  }

  Index channels() const { return energy_.channels(); }
  double angle(Index k) const { return std::numbers::pi * double(k) / double(channels()); }

  /// One channel, summed over squares of `cell` pixels.
  Image<T> coarse(Index k, Index cell) const {
    Image<T> sums =
        Image<T>::Zero((energy_.rows() - 1) / cell + 1, (energy_.cols() - 1) / cell + 1);
    for (Index row = 0; row < energy_.rows(); ++row) {
      const T* const values = energy_.plane(k).data() + row * energy_.cols();
      for (Index c = 0, col = 0; c < sums.cols(); ++c) {
        T sum = 0;
        for (; col < std::min((c + 1) * cell, energy_.cols()); ++col)
          sum += values[col] * values[col] * weight_(row, col);
        sums(row / cell, c) += sum;
      }
    }
    return sums;
  }

  /// The strength of a contour through `at` in the direction `way`. It is sought to either side
  /// too, because a thick line shows only at its edges.
  double along(Place at, Place way) const {
    const Index nearest = std::lround(std::arg(way) / angle(1));
    const Index k = (nearest + 2 * channels()) % channels();
    const Place aside = Place(0, 3) * way;
    return std::max({value(k, at - aside), value(k, at), value(k, at + aside)});
  }

  /// The median of along() on a line, and the share of it on which that orientation stands out.
  std::array<double, 2> strength_and_support(const Segment& line) const {
    const double length = std::abs(span_of(line));
    const Place way = span_of(line) / length;
    std::vector<double> strengths;
    double supported = 0;
    for (Index i = 0; double(i) <= length; i += 2) {
      const Place at = start_of(line) + double(i) * way;
      strengths.push_back(along(at, way));
      if (strengths.back() > std::max(top_ / 50, along(at, way * Place(0, 1)))) ++supported;
    }
    const auto middle = strengths.begin() + std::ssize(strengths) / 2;
    std::nth_element(strengths.begin(), middle, strengths.end());
    return {*middle, supported / double(strengths.size())};
  }

  /// From 1 for a lone line of this `strength`, to 0 for one of three or more parallels side by
  /// side.
  double loneness(const Segment& line, double strength) const {
    const Place aside = Place(0, 16) * span_of(line) / std::abs(span_of(line));
    const auto beside = [&](double steps) {
      return strength_and_support(
          segment(start_of(line) + steps * aside, end_of(line) + steps * aside))[0];
    };
    const double left = beside(1);
    const double right = beside(-1);
    const double flank =
        std::max({std::min(left, right), std::min(left, beside(2)), std::min(right, beside(-2))});
    return std::clamp(2 - 4 * flank / (strength + 1e-30), 0.0, 1.0);
  }

  /// How far past `end` a contour of this `strength` stops, if it does so within `limit`.
  std::optional<double> stop(Place end, Place way, double strength, double limit) const {
    for (Index t = -8; double(t) <= limit; ++t) {
      if (along(end + double(t) * way, way) >= strength / 2) continue;
      double ahead = 0;  // A crossing makes only a dip.
      for (Index r = 10; r <= arm_end; r += 2)
        ahead = std::max(ahead, along(end + double(t + r) * way, way));
      if (ahead < strength / 4) return double(t);
    }
    return std::nullopt;
  }

  /// The mean of cos(a) u over the contours that leave `end` in a direction u at an acute angle a
  /// to `back`, the direction of the line itself.
  Place acute_arms(Place end, Place back, double strength) const {
    const auto arm = [&](Index k) {
      const Place way = std::polar(1.0, angle(k));
      double weakest = infinity();
      for (Index r = 8; r <= arm_end; r += 2)
        weakest = std::min(weakest, along(end + double(r) * way, way));
      return weakest;
    };
    Place sum = 0;
    double count = 0;
    for (Index k = 0; k < 2 * channels(); ++k) {
      if (arm(k) <= arm(k - 1) || arm(k) < arm(k + 1)) continue;
      // The line itself, whose refined direction a contour that crosses it would pull aside.
      if (std::abs(std::arg(std::polar(1.0, angle(k)) / back)) < 0.2) continue;
      const Place way = refined(end, std::polar(1.0, angle(k)));
      const double cosine = (way * std::conj(back)).real();
      if (cosine <= 0 || cosine > std::cos(0.3)) continue;
      const double presence = std::clamp(20 * arm(k) / strength - 1, 0.0, 1.0);
      sum += presence * cosine * way;
      count += presence;
    }
    return sum / std::max(count, 1.0);
  }

 private:
  static constexpr Index arm_end = 24;

  /// At the nearest pixel.
  double value(Index k, Place at) const {
    const Index row = std::clamp<Index>(std::lround(-at.imag()), 0, energy_.rows() - 1);
    const Index col = std::clamp<Index>(std::lround(at.real()), 0, energy_.cols() - 1);
    const double energy = energy_(k, row, col);
    return energy * energy * weight_(row, col);
  }

  /// The direction of an arm, between those of the channels.
  Place refined(Place end, Place way) const {
    Place twice = 0;
    for (Index r = arm_end - 6; r <= arm_end; r += 2) {
      for (Index k = 0; k < channels(); ++k)
        twice += value(k, end + double(r) * way) * std::polar(1.0, 2 * angle(k));
    }
    return way * std::polar(1.0, std::arg(twice / (way * way)) / 2);
  }

  const Volume<T>& energy_;
  Image<T> weight_;
  double top_ = 0;
};

}  // namespace percept::inline PERCEPT_ABI::detail
