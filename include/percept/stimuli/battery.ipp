// The definitions of battery.hpp.
#pragma once

#include <percept/stimuli/battery.hpp>

namespace percept::inline PERCEPT_ABI {

template <Real T>
Trial<T> BatteryRecipe::draw(const BatteryOptions& options) const {
  detail::require_within("scale", options.scale, 0.01, 100);
  detail::require_within("ppd", options.ppd, 16 / options.scale, 256 / options.scale);
  detail::require_within("contrast", options.contrast, 0, 1);
  detail::require_within("margin", options.margin, 0, 16);
  const auto pixels = [&](double degrees) {
    return 2 * Index(std::ceil((degrees * options.scale / 2 + options.margin) * options.ppd));
  };
  const Index rows = pixels(figure_.height);
  const Index cols = pixels(figure_.width);
  // Just off the centre of a pixel, so that an edge through it falls on one side only.
  const auto degrees = [&](Index i, Index size) {
    return (double(i) - double(size - 1) / 2) * (1 - 1e-9) / (options.ppd * options.scale);
  };
  Trial<T> trial{{Image<T>(rows, cols), Mask(rows, cols)},
                 name,
                 family,
                 family == "control" ? 0.0 : 1.0,
                 source + " (model-labelled)"};
  for (Index i = 0; i < rows * cols; ++i) {
    const double x = degrees(i % cols, cols);
    const double y = degrees(i / cols, rows);
    const auto point = detail::figures::in_box(x, y, figure_.width, figure_.height)
                           ? figure_.paint(x, y)
                           : detail::Paint{0.5};
    trial.image(i) = T(0.5 + options.contrast * (point.grey - 0.5));
    trial.mask(i) = point.label;
  }
  return trial;
}

}  // namespace percept::inline PERCEPT_ABI

namespace percept::inline PERCEPT_ABI::stimuli {

PERCEPT_INLINE std::vector<BatteryRecipe> battery_recipes() {
  using namespace detail::figures;
  constexpr auto bm97 = "Blakeslee & McCourt 1997";
  constexpr auto bm99 = "Blakeslee & McCourt 1999";
  constexpr auto bm04 = "Blakeslee & McCourt 2004";
  constexpr auto symmetry = "no illusion: the surrounds are alike";
  // clang-format off
  return {
      {"contrast-large", "simultaneous", bm97, contrast(3, 9)},
      {"contrast-small", "simultaneous", bm97, contrast(1, 7)},
      {"contrast-increments", "simultaneous", "Bressan & Actis-Grosso 2001", contrast(1.5, 6, 0, 0.6, 0.8)},
      {"contrast-decrements", "simultaneous", "Heinemann 1955", contrast(1.5, 6, 0.4, 1, 0.2)},
      {"contrast-articulated", "simultaneous", "Adelson 2000", articulated(1.25)},
      {"disc-in-ring", "simultaneous", "Wallach 1948", disc_in_ring(1.5, 5)},
      {"koffka-split", "simultaneous", "Koffka 1935", split_ring()},
      {"induction-coarse", "induction", "McCourt 1982", induction(4, 1, false)},
      {"induction-fine", "induction", "McCourt 1982", induction(2, 0.375, false)},
      {"induction-square", "induction", "Foley & McCourt 1985", induction(3, 0.5, true)},
      {"ramp-discs", "gradient", "Shapiro et al. 2005", ramp(1.5)},
      {"staircase-wide", "gradient", "Chevreul 1839", staircase(2)},
      {"staircase-narrow", "gradient", "Chevreul 1839", staircase(1)},
      {"grid-crossing", "grid", "Hermann 1870", grid(0.375)},
      {"benary-cross", "junction", "Benary 1924", benary(3)},
      {"todorovic-small-covers", "junction", "Todorovic 1997", todorovic(1.75, 1, 2)},
      {"todorovic-outer-covers", "junction", bm99, todorovic(1.25, 1, 3.25)},
      {"checks-coarse", "checkerboard", "after Allaham 2022, who measured checks of 2.1 degrees", checks(2, 8, 3, 1)},
      {"todorovic-large-covers", "junction", "Todorovic 1997", todorovic(2, 0.5, 2.25)},
      {"checks-fine", "checkerboard", bm04, checks(0.1875, 48, 21, 9)},
      {"checks-medium", "checkerboard", "De Valois & De Valois 1988", checks(0.5, 20, 9, 3)},
      {"white-thick", "white", bm99, white_bars(2, 4, 8, 12, 1)},
      {"white-thin", "white", bm99, white_bars(1, 2, 16, 12, 4)},
      {"white-long", "white", "White 1979", white_bars(0.75, 3, 14, 9, 2)},
      {"white-fine", "white", bm04, white_bars(0.25, 1, 32, 6, 7)},
      {"wheel-thick", "wheel", "Anstis 2005", wheel(7, 6)},
      {"wheel-thin", "wheel", "Anstis 2005", wheel(15, 6)},
      {"rings-thick", "rings", "Howe 2005", rings(1, 5)},
      {"rings-thin", "rings", "Hong & Shevell 2004", rings(0.25, 3)},
      {"bullseye-thick", "rings", "Bindman & Chubb 2004", bullseye(0.625, 0.3125)},
      {"bullseye-thin", "rings", "Bindman & Chubb 2004", bullseye(0.625, 0.125)},
      {"dungeon-coarse", "dungeon", "Bressan 2001", barred_squares(0.625, 0.375)},
      {"dungeon-fine", "dungeon", "Bressan 2001", barred_squares(0.375, 0.125)},
      {"lines-on-grey", "lines", "Helson 1963", lines(0.125, 0.25)},
      {"stripe-fine", "lines", "Helson 1963", stripe(0.25)},
      {"stripe-coarse", "lines", "Domijan 2015", stripe(0.75)},
      {"control-dark", "control", symmetry, contrast(1.5, 5, 0.1, 0.1)},
      {"control-light", "control", symmetry, contrast(1, 4, 0.9, 0.9)},
      {"control-bars", "control", symmetry, white_bars(0.5, 1.5, 24, 8, 3, -1)},
      {"control-fine-bars", "control", symmetry, white_bars(0.25, 1, 40, 6, 5, 1)}};
  // clang-format on
}

}  // namespace percept::inline PERCEPT_ABI::stimuli
