// The edges of a figure as points with normals, and the chains that they form.
#pragma once

#include <percept/figures/detail/plane_geometry.hpp>
#include <percept/figures/detail/planes.hpp>
#include <percept/figures/detail/regions.hpp>
#include <percept/solvers/displacement.hpp>

namespace percept::inline PERCEPT_ABI::detail {

struct EdgePoint {
  Place at;
  Place normal;  ///< Towards the lighter side.
  bool on_circle = false;
  std::array<bool, 2> taken{};  ///< Whether a line or shape on its lighter, or darker, side has it.
};

/// Indices of edge points.
using EdgeChain = std::vector<std::size_t>;

template <Real T>
T median_level(const Image<T>& image) {
  std::vector<T> values;
  for (Index row = 0; row < image.rows(); row += 3) {
    for (Index col = row % 2; col < image.cols(); col += 3) values.push_back(image(row, col));
  }
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

class EdgeMap {
 public:
  /// The planes span at most 1.
  explicit EdgeMap(Planes<float> planes)
      : ink_(Image<float>::Zero(planes[0].rows(), planes[0].cols())),
        index_(Mask::Constant(ink_.rows(), ink_.cols(), -1)) {
    double noise = 0;
    for (const Image<float>& plane : planes) noise = std::max(noise, noise_level(plane));
    const double sigma = std::clamp(20 * noise, 1.0, 2.0);
    for (Image<float>& plane : planes) {
      plane = gaussian_blur(plane, {.sigma = sigma, .border = Border::mirror});
      ink_ = ink_.max((plane - median_level(plane)).abs());
    }
    // Blurred white noise has a slope of deviation 0.2 / sigma^2.
    if (std::min(ink_.rows(), ink_.cols()) > 4) find_points(planes, 0.8 * noise / (sigma * sigma));
  }

  std::vector<EdgePoint> points;
  std::vector<std::pair<Place, double>> discs;  ///< The centres and radii of the filled ones.

  bool holds(Place at) const {
    return at.real() >= -0.5 && at.real() <= double(ink_.cols()) - 0.5 && at.imag() <= 0.5 &&
           -at.imag() <= double(ink_.rows()) - 0.5;
  }

  /// How far the colour at a place is from the ground's.
  double ink(Place at) const { return interpolate(ink_, -at.imag(), at.real()); }

  /// The point nearest to an edge through `at` with this `normal`, within a pixel of it.
  std::optional<std::size_t> find(Place at, Place normal, double agreement = 0.9) const {
    std::optional<std::size_t> best;
    double nearest = 2;
    around(at, 1, [&](std::size_t i) {
      const Place offset = points[i].at - at;
      if (dot(points[i].normal, normal) < agreement || std::abs(wedge(normal, offset)) > 0.75)
        return;
      if (std::abs(dot(normal, offset)) >= 1 || length_of(offset) >= nearest) return;
      nearest = length_of(offset);
      best = i;
    });
    return best;
  }

  /// Each point lies in one chain, which runs with the lighter side on its right.
  std::vector<EdgeChain> chains() const {
    std::vector<EdgeChain> all;
    std::vector<char> linked(points.size());
    for (std::size_t seed = 0; seed < points.size(); ++seed) {
      if (std::exchange(linked[seed], 1) != 0) continue;
      EdgeChain chain{seed};
      for (const double sense : {-1, 1}) {
        std::reverse(chain.begin(), chain.end());
        while (const auto next = successor(points[chain.back()], sense)) {
          if (std::exchange(linked[*next], 1) != 0) break;
          chain.push_back(*next);
        }
      }
      all.push_back(std::move(chain));
    }
    return all;
  }

  /// The share of the points that are neither claimed nor next to one that is.
  double unclaimed() const {
    double count = 0;
    for (const EdgePoint& point : points) {
      bool claimed = false;
      around(point.at, 1, [&](std::size_t i) {
        claimed = claimed || points[i].on_circle || points[i].taken[0] || points[i].taken[1];
      });
      count += claimed ? 0 : 1;
    }
    return count / std::max(double(points.size()), 1.0);
  }

 private:
  template <std::invocable<std::size_t> Visit>
  void around(Place at, Index reach, Visit visit) const {
    const auto row = Index(std::floor(0.5 - at.imag()));
    const auto col = Index(std::floor(0.5 + at.real()));
    for (Index y = std::max<Index>(row - reach, 0); y <= std::min(row + reach, ink_.rows() - 1);
         ++y) {
      for (Index x = std::max<Index>(col - reach, 0); x <= std::min(col + reach, ink_.cols() - 1);
           ++x) {
        if (index_(y, x) >= 0) visit(std::size_t(index_(y, x)));
      }
    }
  }

  std::optional<std::size_t> successor(const EdgePoint& from, double sense) const {
    std::optional<std::size_t> best;
    double nearest = 2.5;
    around(from.at, 2, [&](std::size_t i) {
      const Place step = points[i].at - from.at;
      const double distance = length_of(step);
      if (dot(points[i].normal, from.normal) < 0.8 || distance >= nearest ||
          sense * wedge(from.normal, step) <= 0.6 * distance)
        return;
      nearest = distance;
      best = i;
    });
    return best;
  }

  /// The crests of the slope, each placed by a parabola along a row or a column.
  void find_points(const Planes<float>& planes, double noise) {
    const Index rows = ink_.rows() - 2;
    const Index cols = ink_.cols() - 2;
    Image<float> power = Image<float>::Zero(ink_.rows(), ink_.cols());
    for (const Image<float>& plane : planes) {
      power.block(1, 1, rows, cols) =
          power.block(1, 1, rows, cols)
              .max((plane.block(1, 2, rows, cols) - plane.block(1, 0, rows, cols)).square() +
                   (plane.block(0, 1, rows, cols) - plane.block(2, 1, rows, cols)).square());
    }
    const auto faintest = float(std::max({power.maxCoeff() / 144.0, 4 * noise * noise, 1e-8}));
    for (Index row = 2; row < rows; ++row) {
      for (Index col = 2; col < cols; ++col) {
        if (power(row, col) <= faintest) continue;
        const Place slope = slope_at(planes, row, col);
        const Index right = std::abs(slope.real()) > std::abs(slope.imag()) ? 1 : 0;
        const Index down = 1 - right;
        const double before = std::sqrt(power(row - down, col - right));
        const double here = std::sqrt(power(row, col));
        const double after = std::sqrt(power(row + down, col + right));
        if (here <= before || here < after) continue;
        const double shift = (after - before) / (2 * (2 * here - before - after));
        index_(row, col) = int(points.size());
        points.push_back(
            {place(double(row) + shift * double(down), double(col) + shift * double(right)),
             slope / length_of(slope)});
      }
    }
  }

  /// That of the steepest plane. Its sign comes from weights that no common pair of colours ties.
  static Place slope_at(const Planes<float>& planes, Index row, Index col) {
    constexpr std::array weights{0.37, 0.47, 0.16};
    Place steepest = 0;
    Place lighter = 0;
    for (std::size_t k = 0; k < planes.size(); ++k) {
      const Image<float>& plane = planes[k];
      const Place slope(plane(row, col + 1) - plane(row, col - 1),
                        plane(row - 1, col) - plane(row + 1, col));
      if (dot(slope, slope) > dot(steepest, steepest)) steepest = slope;
      lighter += weights[k] * slope;
    }
    return dot(steepest, lighter) < 0 ? -steepest : steepest;
  }

  Image<float> ink_;
  Mask index_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
