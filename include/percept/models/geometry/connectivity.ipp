// The definitions of connectivity.hpp.
#pragma once

#include <numbers>
#include <percept/models/geometry/connectivity.hpp>

namespace percept::inline PERCEPT_ABI {

PERCEPT_INLINE CorticalPoint integral_curve(CorticalPoint from, const std::array<double, 4>& k,
                                            double time) {
  detail::require_positive("scale", from.scale);
  const double growth = k[3] * from.scale;
  detail::require_positive("1 + k4 scale time", 1 + growth * time);
  // Scale and angle have closed forms, and Simpson's rule gives the position.
  const auto at = [&](double t) {
    const double turned = growth == 0 ? t : std::log1p(growth * t) / growth;
    return CorticalPoint{from.x, from.y, from.angle + k[1] * from.scale * turned,
                         from.scale / (1 + growth * t)};
  };
  constexpr int steps = 200;
  CorticalPoint to = at(time);
  for (int i = 0; i <= steps; ++i) {
    const CorticalPoint p = at(time * i / steps);
    const double weight = (i % steps == 0 ? 1 : 2 + 2 * (i % 2)) * time / (3 * steps) * p.scale;
    to.x += weight * (k[0] * std::cos(p.angle) - k[2] * p.scale * std::sin(p.angle));
    to.y += weight * (k[0] * std::sin(p.angle) + k[2] * p.scale * std::cos(p.angle));
  }
  return to;
}

PERCEPT_INLINE double cortical_distance(const CorticalPoint& a, const CorticalPoint& b) {
  detail::require_positive("scale", std::min(a.scale, b.scale));
  const double square = a.scale * b.scale;
  const double nearer = std::remainder(b.angle - a.angle, std::numbers::pi);
  double least = detail::infinity();
  for (const double turn : {nearer, nearer - std::copysign(std::numbers::pi, nearer)}) {
    const double middle = a.angle + turn / 2;
    const double along = (b.x - a.x) * std::cos(middle) + (b.y - a.y) * std::sin(middle);
    const double across = (b.y - a.y) * std::cos(middle) - (b.x - a.x) * std::sin(middle);
    least =
        std::min(least, (along * along + turn * turn) / square +
                            (across * across + std::pow(b.scale - a.scale, 2)) / (square * square));
  }
  return std::sqrt(least);
}

PERCEPT_INLINE CorticalKernel::CorticalKernel(const CorticalOptions& options)
    : channels_(options.orientations * std::ssize(options.scales)) {
  detail::require_within("orientations", options.orientations, 1, 64);
  detail::require_within("the number of scales", options.scales.size(), 1, 16);
  for (const double scale : options.scales) detail::require_positive("each of the scales", scale);
  detail::require_positive("unit", options.unit);
  detail::require_positive("decay", options.decay);
  const double farthest = std::log(100) / options.decay;
  const double coarsest = *std::max_element(options.scales.begin(), options.scales.end());
  const double pixels = farthest * options.unit * coarsest * std::max(coarsest, 1.0);
  detail::require_within("the kernel's radius in pixels", pixels, 0, 200);
  const auto radius = Index(pixels);
  const auto cell = [&](Index channel, Index down, Index right) {
    return CorticalPoint{
        double(right) / options.unit, double(-down) / options.unit,
        std::numbers::pi * double(channel % options.orientations) / double(options.orientations),
        options.scales[std::size_t(channel / options.orientations)]};
  };
  taps_.resize(std::size_t(channels_));
  for (Index to = 0; to < channels_; ++to) {
    double sum = 0;
    for (Index from = 0; from < channels_; ++from) {
      if (cortical_distance(cell(to, 0, 0), cell(from, 0, 0)) > farthest) continue;
      for (Index down = -radius; down <= radius; ++down) {
        for (Index right = -radius; right <= radius; ++right) {
          const double d = cortical_distance(cell(to, 0, 0), cell(from, down, right));
          if (d > farthest) continue;
          taps_[std::size_t(to)].push_back({from, down, right, std::exp(-options.decay * d)});
          sum += taps_[std::size_t(to)].back().weight;
        }
      }
    }
    mass_ = std::max(mass_, sum);
  }
}

template <Real T>
void CorticalKernel::smooth(Volume<T>& field) const {
  detail::require_shape(field.shape(), {channels_, field.rows(), field.cols()});
  detail::require_finite("field", field.values());
  const Volume<T> source = field;
  parallel_for(channels_, [&](Index to) {
    field.plane(to).setZero();
    for (const auto& [from, down, right, weight] : taps_[std::size_t(to)]) {
      const Index rows = field.rows() - std::abs(down);
      const Index cols = field.cols() - std::abs(right);
      if (rows <= 0 || cols <= 0) continue;
      field.plane(to).block(std::max<Index>(-down, 0), std::max<Index>(-right, 0), rows, cols) +=
          T(weight / mass_) *
          source.plane(from).block(std::max<Index>(down, 0), std::max<Index>(right, 0), rows, cols);
    }
  });
}

}  // namespace percept::inline PERCEPT_ABI
