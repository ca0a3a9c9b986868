// Table 1 of Bertalmio et al. (2020), for the paper program and the tests.
#pragma once

#include <array>
#include <percept/models/neural_field.hpp>

namespace table1 {

inline constexpr std::array<std::string_view, 4> models{"WC-2D", "LHE-2D", "WC-3D", "LHE-3D"};
inline constexpr std::size_t brightness = 1;
inline constexpr std::size_t chevreul = 3;
inline constexpr std::size_t cancellation = 4;
inline constexpr std::size_t dungeon = 5;
inline constexpr std::size_t gratings = 6;
inline constexpr std::size_t luminance = 8;
inline constexpr std::size_t poggendorff = 9;
inline constexpr std::size_t tilt = 10;

/// The paper says that only LHE-3D shows the last two illusions. The others serve as controls.
constexpr bool is_control(std::size_t illusion, std::size_t model) {
  return illusion >= poggendorff && model != 3;
}

/// Rows follow stimuli::bertalmio2020(). A control takes the parameters of LHE-3D.
inline percept::FieldParameters parameters(std::size_t illusion, std::size_t model,
                                           percept::FieldPreset preset) {
  struct Cell {
    double sigma_mu, sigma_omega, lambda, m;
  };
  // clang-format off
  constexpr Cell cells[11][4] = {
      {{10, 20, .7, 1.4}, {10, 50, .7, 1}, {20, 30, .7, 1.4}, { 2, 50, .7, 1}},
      {{ 2, 10, .7, 1.4}, { 2, 10, .7, 1}, { 2, 10, .7, 1.4}, { 2, 10, .7, 1}},
      {{10, 70, .7, 1.4}, {10, 70, .7, 1}, {10, 70, .7, 1.4}, {10, 70, .7, 1}},
      {{ 2,  5, .7, 1  }, { 2, 10, .7, 1}, { 2, 40, .5, 1  }, { 5,  7, .7, 1}},
      {{ 2,  2, .9, 1  }, { 5,  3, .9, 1}, { 2, 20, .5, 1.4}, { 5,  3, .9, 1}},
      {{ 6, 10, .7, 1.4}, { 5, 40, .7, 1}, { 2, 50, .7, 1.4}, { 5, 50, .7, 1}},
      {{ 2,  6, .7, 1  }, { 2,  6, .7, 1}, { 2,  6, .7, 1  }, { 2,  6, .7, 1}},
      {{ 5, 20, .7, 1  }, { 5, .5, .7, 1}, {10, 30, .7, 1  }, {10, 30, .7, 1}},
      {{ 2,  6, .7, 1  }, { 2,  6, .7, 1}, { 2,  6, .7, 1  }, { 2,  6, .7, 1}},
      {{},                {},              {},                { 3, 10, .5, 1}},
      {{},                {},              {},                {15, 20, .7, 1}}};
  // clang-format on
  const Cell cell = cells[illusion][is_control(illusion, model) ? 3 : model];
  return {.sigma_mu = cell.sigma_mu,
          .sigma_omega = cell.sigma_omega,
          .lambda = cell.lambda,
          .m = cell.m,
          .preset = preset};
}

/// Runs models[model].
inline percept::NeuralFieldResult<float> run(std::size_t model, const percept::FieldParameters& p,
                                             const percept::Image<float>& image) {
  if (model == 0) return percept::wc2d(p)(image);
  if (model == 1) return percept::lhe2d(p)(image);
  if (model == 2) return percept::wc3d(p)(image);
  return percept::lhe3d(p)(image);
}

}  // namespace table1
