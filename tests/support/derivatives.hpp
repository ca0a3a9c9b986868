// Holding an adjoint to the dot-product identity, and a gradient to central differences.
#pragma once

#include <functional>

#include "support/arrays.hpp"
#include "support/catch.hpp"

namespace support {

/// Uniform on [-1, 1).
template <percept::Real T>
Volume<T> signed_volume(percept::Shape shape, std::uint64_t seed) {
  Volume<T> volume = random_volume<T>(shape, seed);
  volume.values() = 2 * volume.values() - 1;
  return volume;
}

inline Volume<double> as_volume(const Image<double>& values, percept::Shape shape) {
  Volume<double> volume(shape);
  volume.values() = values;
  return volume;
}

/// How far sum(y * forth) is from sum(back * x), over the largest that either could be.
template <class X, class F, class Y, class B>
double identity_error(const X& x, const F& forth, const Y& y, const B& back) {
  const auto dot = [](const auto& a, const auto& b) {
    REQUIRE(a.size() == b.size());
    double sum = 0;
    for (Index i = 0; i < a.size(); ++i) sum += double(a(i)) * double(b(i));
    return sum;
  };
  return std::abs(dot(y, forth) - dot(back, x)) /
         std::sqrt(std::max({dot(y, y) * dot(forth, forth), dot(back, back) * dot(x, x), 1e-300}));
}

/// The distance of `slope` from the central differences of `f` at `x`, over their length. They are
/// taken along a few random directions, and at two opposite corners.
inline double gradient_error(const Image<double>& x, const Image<double>& slope,
                             const std::function<double(const Image<double>&)>& f,
                             double step = 1e-6) {
  REQUIRE((slope.rows() == x.rows() && slope.cols() == x.cols()));
  double worst = 0;
  for (const bool corners : {false, true}) {
    double missed = 0;
    double whole = 0;
    for (std::uint64_t i = 0; i < 2; ++i) {
      Image<double> way = 2 * random_image<double>(x.rows(), x.cols(), 7 + i) - 1;
      if (corners) way.setZero()(Index(i) * (x.size() - 1)) = 1;
      const double expected = (f(x + step * way) - f(x - step * way)) / (2 * step);
      missed += std::pow((slope * way).sum() - expected, 2);
      whole += expected * expected;
    }
    REQUIRE(missed == missed);
    worst = std::max(worst, std::sqrt(missed / whole));
  }
  return worst;
}

}  // namespace support
