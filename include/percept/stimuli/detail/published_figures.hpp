// The figures of three published sets. Each is written in the pixels of the display on which it was
// measured, from the top left corner. Target 1 is the one that people saw as brighter.
#pragma once

#include <array>
#include <percept/stimuli/detail/brightness_figures.hpp>

namespace percept::inline PERCEPT_ABI::detail::figures {

using Painter = std::function<Paint(double, double)>;

inline Figure in_pixels(double width, double height, double ppd, const Painter& paint) {
  return {width / ppd, height / ppd,
          [=](double x, double y) { return paint(x * ppd + width / 2, y * ppd + height / 2); }};
}

constexpr bool in_rect(double x, double y, double left, double top, double width, double height) {
  return within(x, left, left + width) && within(y, top, top + height);
}

inline Paint negative(Paint point) {
  return {1 - point.grey, point.label == 0 ? 0 : 3 - point.label};
}

/// Squares of `check` on grey, from (left, top). `label(i, j)` makes a check a target.
inline Painter board(double left, double top, double check, int cols, int rows, int first_grey,
                     const std::function<int(int, int)>& label) {
  return [=](double x, double y) -> Paint {
    if (!in_rect(x, y, left, top, cols * check, rows * check)) return {0.5};
    const auto i = int((x - left) / check);
    const auto j = int((y - top) / check);
    return label(i, j) != 0 ? Paint{0.5, label(i, j)} : Paint{double((i + j + first_grey) % 2)};
  };
}

/// Eight bars on grey, with targets on the third, which is black, and on the sixth.
inline Painter eight_bars(double left, double top, double bar, double height, double target_top,
                          double length) {
  return [=](double x, double y) -> Paint {
    if (!in_rect(x, y, left, top, 8 * bar, height)) return {0.5};
    const auto i = int((x - left) / bar);
    if ((i == 2 || i == 5) && within(y, target_top, target_top + length))
      return {0.5, i == 2 ? 1 : 2};
    return {double(i % 2)};
  };
}

/// A grey square of side `target` on black, under four white squares from `inner` to `outer` off
/// each axis.
inline Paint covered_square(double x, double y, double target, double inner, double outer) {
  if (within(std::abs(x), inner, outer) && within(std::abs(y), inner, outer)) return {1};
  return in_box(x, y, target, target) ? Paint{0.5, 1} : Paint{0};
}

/// Robinson, Hammon & de Sa (2007): a display of 32 degrees.
namespace robinson {

inline Figure display(const Painter& paint) { return in_pixels(1024, 1024, 32, paint); }

inline Figure white() { return display(eight_bars(256, 320, 64, 384, 448, 128)); }

/// Each target's bar runs on through a band of the opposite colour.
inline Figure anderson() {
  return display([](double x, double y) -> Paint {
    if (!in_rect(x, y, 256, 256, 512, 512)) return {0.5};
    const auto i = int((x - 256) / 32);
    if (i == 5 && within(y, 410, 513)) return {0.5, 2};
    if (i == 10 && within(y, 513, 616)) return {0.5, 1};
    if (i != 5 && within(y, 359, 462)) return {0};
    return {i != 10 && within(y, 564, 667) ? 1.0 : double(i % 2)};
  });
}

/// Stairs that rise to the right, with four risers of a black one and of a white one as targets.
inline Figure zigzag() {
  return display([](double x, double y) -> Paint {
    if (!in_rect(x, y, 240, 256, 544, 512)) return {0.5};
    const auto row = int((y - 256) / 32);
    const int diagonal = int((x - 209) / 32) - 1 + row - row % 2;
    if (diagonal == 11 && row >= 2 && row < 10) return {0.5, 1};
    if (diagonal == 18 && row >= 4 && row < 12) return {0.5, 2};
    const int phase = (diagonal + 1 + 8 * (row % 2)) % 14;
    return {phase < 5 || phase == 6 || phase == 12 ? 0.0 : 1.0};
  });
}

/// Round figures reach to the centres of their outermost pixels, and so are one pixel smaller.
inline Figure radial(int cycles, double inner, double outer) {
  return display([=](double x, double y) -> Paint {
    const double r = std::hypot(x - 512, y - 512) * 768 / 767;
    if (r > 384) return {0.5};
    const auto spoke =
        std::lround(std::atan2(std::abs(x - 512), 512 - y) * cycles / std::numbers::pi);
    if (within(r, inner, outer) && spoke % cycles == 0) return {0.5, spoke == 0 ? 2 : 1};
    return {double(1 - spoke % 2)};
  });
}

inline Figure circular() {
  return display([](double x, double y) -> Paint {
    const double r = std::hypot(std::abs(x - 512) - 256, y - 512) * 512 / 511;
    if (r > 256) return {0.5};
    const Paint point = int(r / 16) == 10 ? Paint{0.5, 1} : Paint{parity(r, 16)};
    return x < 512 ? negative(point) : point;
  });
}

/// Two grounds side by side, the black one on the right if `black_right`. `panel` draws that one,
/// about its centre.
inline Figure two_grounds(bool black_right, const Painter& panel) {
  return display([=](double x, double y) -> Paint {
    if (!in_rect(x, y, 16, 304, 992, 416)) return {0.5};
    const Paint point = panel(x - (x < 512 ? 264 : 760), y - 512);
    return (x >= 512) == black_right ? point : negative(point);
  });
}

inline Figure simultaneous() {
  return two_grounds(false, [](double x, double y) {
    return in_box(x, y, 96, 96) ? Paint{0.5, 1} : Paint{0};
  });
}

/// The arms of the cross run from `low` to 26 pixels off the centre.
inline Figure todorovic(double target, double low) {
  return two_grounds(true, [=](double x, double y) {
    if (!in_box(x, y, 256, 256)) return Paint{0};
    if (!within(x, low, 26) && !within(y, low, 26)) return Paint{1};
    return in_box(x, y, target, target) ? Paint{0.5, 1} : Paint{0};
  });
}

inline Figure fine_checks() {
  return display(board(257, 412, 5, 102, 40, 1, [](int i, int j) {
    return j != 20 ? 0 : i == 16 ? 2 : i == 85 ? 1 : 0;
  }));
}

inline Figure coarse_checks() {
  return display(board(177, 411, 67, 10, 3, 0, [](int i, int j) {
    return j != 1 ? 0 : i == 2 ? 2 : i == 7 ? 1 : 0;
  }));
}

inline Figure benary() {
  return display([](double x, double y) -> Paint {
    if (!in_rect(x, y, 16, 304, 992, 416)) return {0.5};
    if (y >= 448 && y - 448 + std::abs(x - 391.5) < 57) return {0.5, 1};
    if (x >= 576 && y < 448 && x - 576 + 448 - y < 80.5) return {0.5, 2};
    return {within(x, 448, 576) || in_rect(x, y, 144, 448, 736, 128) ? 0.0 : 1.0};
  });
}

}  // namespace robinson

/// Domijan (2015), 12 degrees high as Allaham (2022) showed them.
namespace domijan {

inline Figure display(double width, const Painter& paint) {
  return in_pixels(width, 400, 400.0 / 12, paint);
}

inline Figure grating() {
  return display(880, [](double x, double y) -> Paint {
    const double along = (x < 440 ? x : x - 440) - 36;
    const Paint point = !in_rect(along, y, 0, 36, 360, 324) ? Paint{1}
                        : int(along / 40) == 4              ? Paint{0.5, 1}
                                                            : Paint{parity(along, 40)};
    return x < 440 ? negative(point) : point;
  });
}

inline Figure bullseye() {
  return display(800, [](double x, double y) -> Paint {
    const double out = std::max(std::abs(x - (x < 400 ? 198 : 598)), std::abs(y - 198)) - 22;
    if (out < 0) return {0.5, x < 400 ? 1 : 2};
    return {out >= 140 ? 0 : x < 400 ? 1 - parity(out, 20) : parity(out, 20)};
  });
}

inline Figure white() { return display(400, eight_bars(36, 36, 40, 320, 156, 84)); }

inline Figure todorovic() {
  return display(800, [](double x, double y) {
    const Paint point = covered_square(x - (x < 400 ? 198 : 598), y - 198, 164, 18, 142);
    return x < 400 ? point : negative(point);
  });
}

/// Each target is a cross of five checks.
inline Figure crosses() {
  return display(400, board(36, 36, 40, 8, 8, 0, [](int i, int j) {
                   if (std::abs(i - 2) + std::abs(j - 3) < 2) return 1;
                   return std::abs(i - 5) + std::abs(j - 5) < 2 ? 2 : 0;
                 }));
}

}  // namespace domijan

/// Murray (2020): 8 degrees square, and written here in degrees.
namespace murray {

inline Figure display(const Painter& paint) { return in_pixels(8, 8, 1, paint); }

inline Figure simultaneous() { return {8, 8, contrast(2, 4, 0.25, 1).paint}; }

inline Figure white() {
  return display([](double x, double y) -> Paint {
    const auto row = int(y);
    const bool dark = row % 2 == 0;
    if (row > 0 && row < 7 && (dark ? within(x, 1, 3) : within(x, 5, 7)))
      return {0.5, row == 4 ? 1 : row == 3 ? 2 : 0};
    return {dark ? 0.25 : 1};
  });
}

/// Light and dark bands, with teeth along their borders. Each pair of greys is (dark, light).
inline Figure snake(double grey, std::array<double, 2> bands, std::array<double, 2> teeth) {
  return display([=](double x, double y) -> Paint {
    const auto col = int(x);
    if (within(y, 2.5, 3) && (col == 2 || col == 4)) return {grey, col == 2 ? 1 : 0};
    if (within(y, 5, 5.5) && (col == 3 || col == 5)) return {grey, col == 3 ? 2 : 0};
    const std::size_t light = y < 1.5 || within(y, 4, 6.5) ? 1 : 0;
    const bool tooth = std::abs(std::remainder(y - 1.5, 2.5)) < 0.5 && col > 0 && col < 7 &&
                       (col % 2 == 0) == (light == 1);
    return {tooth ? teeth[light] : bands[light]};
  });
}

}  // namespace murray
}  // namespace percept::inline PERCEPT_ABI::detail::figures
