// The figures of the brightness battery, as functions of (x, y) in degrees from the centre, y down.
// Target 1 is the one that people see as brighter.
#pragma once

#include <functional>
#include <numbers>
#include <percept/stimuli/detail/paint.hpp>

namespace percept::inline PERCEPT_ABI::detail::figures {

struct Figure {
  double width;
  double height;
  std::function<Paint(double, double)> paint;
};

inline bool in_box(double x, double y, double width, double height) {
  return std::abs(x) < width / 2 && std::abs(y) < height / 2;
}

/// Two square panels side by side. `panel(x, y)` draws the left one, whose target is the brighter;
/// the right one has the opposite polarity.
inline Figure with_negative(double side, double gap,
                            const std::function<Paint(double, double)>& panel) {
  return {2 * side + gap, side, [=](double x, double y) -> Paint {
            if (std::abs(x) < gap / 2) return {0.5};
            const Paint point = panel((side + gap) / 2 - std::abs(x), y);
            return x < 0 ? point : Paint{1 - point.grey, 2 * point.label};
          }};
}

/// Squares of `size` and of `grey` on a dark and a light ground.
inline Figure contrast(double size, double side, double dark = 0, double light = 1,
                       double grey = 0.5) {
  return {2 * side, side, [=](double x, double y) -> Paint {
            if (in_box(std::abs(x) - side / 2, y, size, size)) return {grey, x < 0 ? 1 : 2};
            return {x < 0 ? dark : light};
          }};
}

inline Figure disc_in_ring(double disc, double ring) {
  return with_negative(ring, 1, [=](double x, double y) -> Paint {
    const double diameter = 2 * std::hypot(x, y);
    return diameter < disc ? Paint{0.5, 1} : Paint{diameter < ring ? 0 : 0.5};
  });
}

/// Contrast on grounds that are patchworks of dark, or of light, greys.
inline Figure articulated(double patch) {
  return with_negative(5 * patch, 0, [=](double x, double y) -> Paint {
    if (in_box(x, y, patch, patch)) return {0.5, 1};
    return {0.08 * double((3 * std::lround(x / patch + 2) + std::lround(y / patch + 2)) % 5)};
  });
}

inline Figure ramp(double disc) {
  return {14, 8, [=](double x, double y) {
            return 2 * std::hypot(std::abs(x) - 4, y) < disc ? Paint{0.5, x < 0 ? 1 : 2}
                                                             : Paint{0.5 + x / 14};
          }};
}

/// A strip of grey across four cycles of a grating; the targets lie beside the middle two bars.
inline Figure induction(double period, double strip, bool square) {
  return {4 * period, std::min(3 * period, 12.0), [=](double x, double y) -> Paint {
            const double wave = std::sin(2 * std::numbers::pi * x / period);
            if (std::abs(y) < strip / 2) return {0.5, std::abs(x) > period / 2 ? 0 : x < 0 ? 1 : 2};
            return {square ? double(wave > 0) : 0.5 + wave / 2};
          }};
}

/// The two edges of the middle step of five.
inline Figure staircase(double step) {
  return {5 * step, 4 * step, [=](double x, double y) -> Paint {
            const bool edge = in_box(std::abs(x) - 3 * step / 8, y, step / 4, 2 * step);
            return {0.5 + 0.15 * std::round(x / step), !edge ? 0 : x < 0 ? 1 : 2};
          }};
}

/// A piece of a white line, and a crossing.
inline Figure grid(double line) {
  const double period = 4 * line;
  return {7 * period, 5 * period, [=](double x, double y) -> Paint {
            const auto beside = [=](double z) {
              return std::abs(std::remainder(z, period)) < line / 2;
            };
            const int label = in_box(x + period / 2, y, line, line) ? 1
                              : in_box(x - period, y, line, line)   ? 2
                                                                    : 0;
            return {double(beside(x) || beside(y)), label};
          }};
}

/// Benary's cross: one triangle is cut from an arm, the other sits in a corner between two.
inline Figure benary(double arm) {
  return {6 * arm, 4 * arm, [=](double x, double y) -> Paint {
            const double leg = 0.625 * arm;
            if (y > -arm / 2 && y + arm / 2 + std::abs(x - 1.6 * arm) < leg / std::numbers::sqrt2)
              return {0.5, 1};
            if (x < -arm / 2 && y < -arm / 2 && -x - y - arm < leg) return {0.5, 2};
            return {std::abs(x) < arm / 2 || (std::abs(y) < arm / 2 && std::abs(x) < 2.5 * arm)
                        ? 0.0
                        : 1.0};
          }};
}

/// Todorovic's figure: a grey square on black, its corners hidden by white squares from `inner` to
/// `outer` degrees off each axis.
inline Figure todorovic(double half, double inner, double outer) {
  return with_negative(8, 0, [=](double x, double y) -> Paint {
    if (within(std::abs(x), inner, outer) && within(std::abs(y), inner, outer)) return {1};
    return in_box(x, y, 2 * half, 2 * half) ? Paint{0.5, 1} : Paint{0};
  });
}

/// Koffka's ring, cut along the border between the grounds.
inline Figure split_ring() {
  return with_negative(6, 0, [](double x, double y) {
    return x < 2.75 && within(std::hypot(x - 2.75, y), 1, 2) ? Paint{0.5, 1} : Paint{0};
  });
}

/// A square wave of `count` bars, with targets `offset` bars either side of the middle.
inline Figure white_bars(double bar, double length, int count, double height, int offset,
                         int shift = 0) {
  return {count * bar, height, [=](double x, double y) -> Paint {
            const auto i = int(std::floor(x / bar));
            if (std::abs(y) < length / 2 && (i == offset + shift || i == -offset - 1)) {
              return {0.5, (i < 0) == (offset % 2 == 1) ? 1 : 2};
            }
            return {double(i & 1)};
          }};
}

/// White's figure in polar form: targets on opposite spokes of a wheel with an odd number of
/// cycles.
inline Figure wheel(int cycles, double radius) {
  return {2 * radius, 2 * radius, [=](double x, double y) -> Paint {
            const double r = std::hypot(x, y);
            const auto spoke = std::abs(std::lround(std::atan2(y, x) * cycles / std::numbers::pi));
            if (within(r, 0.35 * radius, 0.7 * radius) && spoke % cycles == 0)
              return {0.5, spoke == 0 ? 1 : 2};
            return {r > radius ? 0.5 : double(spoke % 2)};
          }};
}

/// Concentric rings, the middle one grey between white ones.
inline Figure rings(double ring, double radius) {
  return with_negative(2 * radius, 0, [=](double x, double y) -> Paint {
    const double r = std::hypot(x, y);
    const auto i = int(r / ring) - int(radius / ring / 2);
    return i == 0 ? Paint{0.5, 1} : Paint{r > radius ? 0.5 : double(i & 1)};
  });
}

/// A grey square in four frames, the first of them white.
inline Figure bullseye(double centre, double frame) {
  return with_negative(centre + 8 * frame, 1, [=](double x, double y) -> Paint {
    const double out = std::max(std::abs(x), std::abs(y)) - centre / 2;
    return out < 0 ? Paint{0.5, 1} : Paint{1 - parity(out, frame)};
  });
}

/// Two grey checks; target 1 is the one among white ones.
inline Figure checks(double check, int cols, int rows, int offset) {
  return {cols * check, rows * check, [=](double x, double y) -> Paint {
            const auto i = int(std::floor(x / check));
            const auto j = int(std::lround(y / check));
            const bool black = ((i + j) & 1) == 0;
            if (j == 0 && (i == offset || i == -offset - 1)) return {0.5, black ? 1 : 2};
            return {black ? 0.0 : 1.0};
          }};
}

/// Black squares behind a white grid; those of a central diamond are grey.
inline Figure barred_squares(double cell, double line) {
  const double period = cell + line;
  return with_negative(7 * period, 1, [=](double x, double y) -> Paint {
    if (!in_box(std::remainder(x, period), std::remainder(y, period), cell, cell)) return {1};
    return std::abs(std::round(x / period)) + std::abs(std::round(y / period)) < 2 ? Paint{0.5, 1}
                                                                                   : Paint{0};
  });
}

/// Thin white lines on grey.
inline Figure lines(double line, double space) {
  return with_negative(12 * (line + space), 1, [=](double x, double y) -> Paint {
    if (std::abs(std::remainder(x, line + space)) > space / 2) return {1};
    return {0.5, in_box(x, y, 6 * (line + space), 6 * (line + space)) ? 1 : 0};
  });
}

/// A full-length grey bar in a grating, between white bars.
inline Figure stripe(double bar) {
  return with_negative(9 * bar, 1, [=](double x, double /*y*/) {
    return std::abs(x) < bar / 2 ? Paint{0.5, 1} : Paint{parity(std::abs(x) + bar / 2, bar)};
  });
}

}  // namespace percept::inline PERCEPT_ABI::detail::figures
