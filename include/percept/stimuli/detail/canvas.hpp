// Anti-aliased discs, rings and lines.
#pragma once

#include <algorithm>
#include <complex>
#include <percept/core/detail/check.hpp>
#include <percept/stimuli/stimulus.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Draws with coordinates x + i y from the centre, y downwards.
template <Real T>
class Canvas {
 public:
  using Point = std::complex<double>;

  explicit Canvas(Index size) : size_(size) {
    require_within("size", size, 16, 10000);
    figure = {Image<T>::Ones(size, size), Mask::Zero(size, size)};
  }

  Stimulus<T> figure;

  void ring(Point centre, double inner, double outer, int label) {
    fill(centre, outer, label,
         [=](Point p) { return coverage(std::sqrt(std::norm(p - centre)), inner, outer); });
  }

  void disc(Point centre, double diameter, int label) { ring(centre, -1, diameter / 2, label); }

  void line(Point from, Point to, double stroke, int label) {
    const double length = std::abs(to - from);
    const Point turn = std::conj(to - from) / length;
    fill((from + to) / 2.0, length / 2 + stroke, label, [=](Point p) {
      const Point local = (p - from) * turn;
      return coverage(local.real(), 0, length) * coverage(local.imag(), -stroke / 2, stroke / 2);
    });
  }

 private:
  /// The share of a pixel at `x` that lies between `low` and `high`.
  static double coverage(double x, double low, double high) {
    return std::max(std::min(x + 0.5, high) - std::max(x - 0.5, low), 0.0);
  }

  void fill(Point centre, double reach, int label, const std::invocable<Point> auto& ink) {
    const double middle = double(size_ - 1) / 2;
    const auto pixel = [&](double x) {
      return Index(std::clamp(x + middle, 0.0, double(size_ - 1)));
    };
    for (Index row = pixel(centre.imag() - reach - 1); row <= pixel(centre.imag() + reach + 2);
         ++row) {
      for (Index col = pixel(centre.real() - reach - 1); col <= pixel(centre.real() + reach + 2);
           ++col) {
        const double share = ink(Point(double(col) - middle, double(row) - middle));
        figure.image(row, col) = std::min(figure.image(row, col), T(1 - share));
        if (share > 0.5) figure.mask(row, col) = label;
      }
    }
  }

  Index size_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
