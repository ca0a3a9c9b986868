// Distributions of orientation, among units or among an image's contours (Figs 4.1b and 4.10).
#pragma once

#include <numbers>
#include <percept/transforms/gaussian.hpp>
#include <vector>

namespace raman {

/// Angles are in degrees, counter-clockwise from horizontal.
class Orientations {
 public:
  void add(double radians, double weight = 1) {
    angles_.emplace_back(radians * 180 / std::numbers::pi, weight);
    total_ += weight;
  }

  /// The contours of `image`, each weighted by its squared gradient. The blur keeps the pixel grid
  /// from favouring the axes.
  void add(const percept::Image<float>& image) {
    const percept::Image<float> smooth = percept::gaussian_blur(image, {.sigma = 1});
    for (percept::Index row = 1; row + 1 < smooth.rows(); ++row) {
      for (percept::Index col = 1; col + 1 < smooth.cols(); ++col) {
        const double down = smooth(row + 1, col) - smooth(row - 1, col);
        const double right = smooth(row, col + 1) - smooth(row, col - 1);
        add(std::atan2(right, down), down * down + right * right);
      }
    }
  }

  /// The share that lies within `reach` of `centre`.
  double share(double centre, double reach = 15) const { return moment(centre, reach, 0) / total_; }

  /// The RMS distance from `centre`, among those within 20 degrees: the reach of Fig. 4.10c.
  double width(double centre) const {
    return std::sqrt(moment(centre, 20, 2) / moment(centre, 20, 0));
  }

  /// The mean offset from the nearer axis, among those within 20 degrees of one.
  double skew() const {
    return (moment(0, 20, 1) + moment(90, 20, 1)) / (moment(0, 20, 0) + moment(90, 20, 0));
  }

  /// The centres of a histogram's bins, with both peaks inside.
  static std::vector<double> bins() {
    std::vector<double> centres;
    for (int degrees = -45; degrees < 135; degrees += 5) centres.push_back(degrees);
    return centres;
  }

 private:
  double moment(double centre, double reach, int order) const {
    double sum = 0;
    for (const auto& [angle, weight] : angles_) {
      const double offset = std::remainder(angle - centre, 180);
      if (std::abs(offset) < reach) sum += weight * std::pow(offset, order);
    }
    return sum;
  }

  std::vector<std::pair<double, double>> angles_;
  double total_ = 0;
};

}  // namespace raman
