/// \file
/// The eleven illusions of Bertalmio et al. (2020), at any size, each with a measure of its effect.
///
/// The geometry follows the authors' figures. The paper's claims are qualitative; the measures are
/// ours. Black is 0.15, white 0.85 and every target 0.5.
#pragma once

#include <array>
#include <complex>
#include <functional>
#include <numbers>
#include <optional>
#include <percept/analysis/measures.hpp>
#include <percept/stimuli/detail/paint.hpp>
#include <percept/stimuli/stimulus.hpp>
#include <vector>

namespace percept {

/// One or two displays, and how to read the illusion off a model's percepts of them.
template <Real T>
struct Illusion {
  std::vector<Stimulus<T>> displays;  ///< Shown to the model one at a time.
  /// The effect, given a percept for each display; positive in the direction that people see.
  std::function<double(const std::vector<Image<T>>&)> measure;

  /// The first display's image.
  const Image<T>& image() const { return displays.front().image; }
  /// The first display's mask.
  const Mask& mask() const { return displays.front().mask; }

  /// Runs `model` on each display and measures the effect.
  template <std::invocable<const Image<T>&> M>
  double effect(const M& model) const {
    std::vector<Image<T>> percepts;
    percepts.reserve(displays.size());
    for (const Stimulus<T>& display : displays) percepts.push_back(model(display.image).percept);
    return measure(percepts);
  }
};

/// Options of the illusions in this header.
struct IllusionOptions {
  std::optional<Index> size{};  ///< Side in pixels, from 50; by default the paper's.
};

namespace detail {

/// Samples `recipe(y, x)` at pixel centres. The recipe's pixel (y, x) covers [y, y + 1) x
/// [x, x + 1) of a square of side `native`.
template <Real T, std::invocable<double, double> Recipe>
Stimulus<T> paint(const IllusionOptions& options, Index native, Recipe recipe) {
  const Index size = options.size.value_or(native);
  require_within("size", size, 50, 10000);
  const double scale = double(native) / double(size);
  Stimulus<T> stimulus{Image<T>(size, size), Mask(size, size)};
  for (Index row = 0; row < size; ++row) {
    for (Index col = 0; col < size; ++col) {
      const Paint point = recipe((double(row) + 0.5) * scale, (double(col) + 0.5) * scale);
      stimulus.image(row, col) = T(0.15 + 0.7 * point.grey);
      stimulus.mask(row, col) = point.label;
    }
  }
  return stimulus;
}

/// An illusion whose `measure(percepts, displays)` is given percepts of the right number and size.
template <Real T, std::copy_constructible Measure>
Illusion<T> make_illusion(std::vector<Stimulus<T>> displays, Measure measure) {
  return {displays, [displays, measure](const std::vector<Image<T>>& percepts) {
            require_within("the number of percepts", percepts.size(), displays.size(),
                           displays.size());
            for (const Image<T>& seen : percepts) {
              require_same_size("percept", seen, displays.front().image);
            }
            return measure(percepts, displays);
          }};
}

/// Target 1 of the first display minus target 2 of the last.
template <Real T>
Illusion<T> two_targets(std::vector<Stimulus<T>> displays, double scale = 1) {
  return make_illusion(std::move(displays), [scale](const auto& seen, const auto& shown) {
    return scale * (target_mean(seen.front(), shown.front().mask, 1) -
                    target_mean(seen.back(), shown.back().mask, 2));
  });
}

/// The least-squares slope of `image` along x, where `mask` is `label`.
template <Real T>
double slope(const Image<T>& image, const Mask& mask, int label) {
  Image<double> x = Eigen::RowVectorXd::LinSpaced(image.cols(), 0, double(image.cols() - 1))
                        .replicate(image.rows(), 1);
  x -= target_mean(x, mask, label);
  return target_mean(x * image.template cast<double>(), mask, label) /
         target_mean(x.square(), mask, label);
}

inline double ramp(double x) { return std::clamp((x - 0.5) / 199, 0.0, 1.0); }

/// Five bands that brighten (+1) or darken (-1) to the right; the effect is their scallop.
template <Real T>
Illusion<T> staircase(const IllusionOptions& options, int direction) {
  const auto recipe = [direction](double y, double x) -> Paint {
    if (!within(y, 50, 150) || !within(x, 50, 150)) return {ramp(x)};
    const int band = int((x - 50) / 20);
    return {0.5 + 0.1 * direction * (band - 2), within(y, 90, 110) && band < 4 ? band : 0};
  };
  return make_illusion<T>({paint<T>(options, 200, recipe)},
                          [=](const auto& seen, const auto& shown) {
                            double sum = 0;
                            for (const int band : {1, 2, 3})
                              sum += slope(seen[0], shown[0].mask, band);
                            return -direction * 19 * double(seen[0].cols()) / 200 * sum / 3;
                          });
}

}  // namespace detail

/// Procedural stimuli.
namespace stimuli {

/// White's illusion: grey on a black bar looks brighter than on a white bar.
template <Real T>
Illusion<T> white(const IllusionOptions& options = {}) {
  using namespace detail;
  return two_targets<T>({paint<T>(options, 200, [](double y, double x) -> Paint {
    if (within(y, 72, 128) && within(x, 126, 140)) return {0.5, 1};
    if (within(y, 72, 128) && within(x, 56, 70)) return {0.5, 2};
    return {1 - parity(x, 14)};
  })});
}

/// Simultaneous brightness contrast: grey on black looks brighter than on white.
template <Real T>
Illusion<T> brightness(const IllusionOptions& options = {}) {
  using namespace detail;
  return two_targets<T>({paint<T>(options, 200, [](double y, double x) -> Paint {
    if (within(y, 90, 110) && within(x, 40, 60)) return {0.5, 1};
    if (within(y, 90, 110) && within(x, 140, 160)) return {0.5, 2};
    return {parity(x, 100)};
  })});
}

/// Grey in place of a black check, among white ones, looks the brighter.
template <Real T>
Illusion<T> checkerboard(const IllusionOptions& options = {}) {
  using namespace detail;
  return two_targets<T>({paint<T>(options, 200, [](double y, double x) -> Paint {
    if (within(y, 80, 100) && within(x, 120, 140)) return {0.5, 1};
    if (within(y, 100, 120) && within(x, 80, 100)) return {0.5, 2};
    return {std::abs(parity(x, 20) - parity(y, 20))};
  })});
}

/// Chevreul's staircase: flat bands look scalloped. The effect is the fall across a band, averaged
/// over the three inner bands (labels 1 to 3).
template <Real T>
Illusion<T> chevreul(const IllusionOptions& options = {}) {
  return detail::staircase<T>(options, 1);
}

/// The staircase reversed against its ground, which cancels the scallop. The effect is what
/// remains.
template <Real T>
Illusion<T> chevreul_cancellation(const IllusionOptions& options = {}) {
  return detail::staircase<T>(options, -1);
}

/// The dungeon, in two displays: grey squares look brighter behind a white grid (the second) than
/// behind a black one.
template <Real T>
Illusion<T> dungeon(const IllusionOptions& options = {}) {
  using namespace detail;
  const auto display = [&](double grid, int label) {
    return paint<T>(options, 128, [=](double y, double x) -> Paint {
      if (std::fmod(y, 12) < 4 || std::fmod(x, 12) < 4) return {grid};
      if (!within(y, 40, 96) || !within(x, 40, 96)) return {1 - grid};
      return {0.5, within(y, 52, 84) && within(x, 52, 84) ? label : 0};
    });
  };
  return make_illusion<T>({display(0, 2), display(1, 1)}, [](const auto& seen, const auto& shown) {
    return target_mean(seen[1], shown[1].mask, 1) - target_mean(seen[0], shown[0].mask, 2);
  });
}

/// Grating induction: a grey strip across a grating shows a grating of opposite phase. The effect
/// is its amplitude.
template <Real T>
Illusion<T> gratings(const IllusionOptions& options = {}) {
  using namespace detail;
  // However coarse the pixels, the rows that are measured must hold one.
  const double reach = std::max(1.0, 100.001 / double(options.size.value_or(200)));
  const auto recipe = [reach](double y, double x) -> Paint {
    if (!within(y, 97, 103) && x < 196) return {parity(x, 14)};
    return {0.5, std::abs(y - 100) < reach && within(x, 14, 182) ? 1 + int(parity(x, 14)) : 0};
  };
  return two_targets<T>({paint<T>(options, 200, recipe)}, 0.5);
}

/// Hong and Shevell's rings, in two displays: a grey ring takes on the brightness of its ground.
template <Real T>
Illusion<T> hong_shevell(const IllusionOptions& options = {}) {
  using namespace detail;
  const auto display = [&](double ground, int label) {
    return paint<T>(options, 200, [=](double y, double x) -> Paint {
      const double r = std::hypot(y - 100.5, x - 100.5);
      const auto ring = [r](double inner, double outer) { return r > inner && r <= outer; };
      if (ring(52, 60)) return {0.5, label};
      return {ring(35, 43) || ring(69, 77) || ring(86, 95) ? 1 - ground : ground};
    });
  };
  return two_targets<T>({display(1, 1), display(0, 2)});
}

/// Grey discs look brighter at the dark end of a luminance ramp.
template <Real T>
Illusion<T> luminance(const IllusionOptions& options = {}) {
  using namespace detail;
  return two_targets<T>({paint<T>(options, 200, [](double y, double x) -> Paint {
    const double r = std::hypot(std::abs(y - 100) - 66.5, std::abs(x - 100) - 66.5);
    if (r <= 7) return {0.5, x < 100 ? 1 : 2};
    return {ramp(x)};
  })});
}

/// The Fourier coefficient of the Poggendorff stripes along each row of `image`: its modulus is
/// their amplitude, and its phase tells which stripes a model joins across the band.
template <ImageLike E>
Vector<std::complex<double>> poggendorff_stripes(const E& image) {
  const auto values = detail::checked_image(image);
  detail::require_at_least("cols", values.cols(), 50);
  const double scale = 200 / double(values.cols());
  const auto first = Index(std::lround(4 / scale));
  const auto count = Index(std::lround(192 / scale));
  Vector<std::complex<double>> stripes = Vector<std::complex<double>>::Zero(values.rows());
  for (Index row = 0; row < values.rows(); ++row) {
    const double mean = values.row(row).segment(first, count).template cast<double>().mean();
    for (Index col = first; col < first + count; ++col) {
      stripes[row] += (double(values(row, col)) - mean) *
                      std::polar(2 / double(count), -std::numbers::pi * double(col) * scale / 12);
    }
  }
  return stripes;
}

/// The Poggendorff grating: oblique stripes seem to cross a grey band. The effect is the amplitude
/// of the induced stripes at their weakest row (label 1).
template <Real T>
Illusion<T> poggendorff(const IllusionOptions& options = {}) {
  using namespace detail;
  const auto recipe = [](double y, double x) -> Paint {
    if (within(y, 87, 112)) return {0.5, within(y, 95, 104) && within(x, 4, 196) ? 1 : 0};
    return {1 - parity(2 * y + x + 2, 12)};
  };
  return make_illusion<T>(
      {paint<T>(options, 200, recipe)}, [](const auto& seen, const auto& shown) {
        const Eigen::ArrayXd amplitude = poggendorff_stripes(seen[0]).array().abs();
        return (shown[0].mask.rowwise().maxCoeff() == 1)
            .select(amplitude, amplitude.maxCoeff())
            .minCoeff();
      });
}

/// Orientation-dependent contrast, in two displays: a grating looks stronger in an orthogonal
/// surround (the second) than in a parallel one. The effect is the gain in standard deviation.
template <Real T>
Illusion<T> tilt(const IllusionOptions& options = {}) {
  using namespace detail;
  const auto display = [&](bool orthogonal) {
    return paint<T>(options, 200, [=](double y, double x) -> Paint {
      const double r = std::hypot(y - 99.5, x - 99.5);
      if (r < 30) return {0.75 - std::cos(0.4 * (x - y)) / 4, r > 25 ? 0 : orthogonal ? 1 : 2};
      if (std::hypot(y - 100, x - 100) >= 100) return {0.5};
      return {0.5 - std::cos(0.4 * (orthogonal ? x + y - 200 : x - y)) / 2};
    });
  };
  return make_illusion<T>({display(false), display(true)}, [](const auto& seen, const auto& shown) {
    const auto deviation = [&](std::size_t i, int label) {
      const T mean = T(target_mean(seen[i], shown[i].mask, label));
      return std::sqrt(target_mean((seen[i] - mean).square(), shown[i].mask, label));
    };
    return deviation(1, 1) - deviation(0, 2);
  });
}

/// An illusion's name and generator.
template <Real T>
struct NamedIllusion {
  std::string_view name;                        ///< As `percept stimulus` takes it.
  std::string_view summary;                     ///< One line.
  Illusion<T> (*make)(const IllusionOptions&);  ///< The generator.
};

/// All eleven, in the order of the paper's Table 1.
template <Real T>
std::array<NamedIllusion<T>, 11> bertalmio2020() {
  return {{{"white", "White's illusion: grey on black and on white bars", white<T>},
           {"brightness", "Simultaneous brightness contrast", brightness<T>},
           {"checkerboard", "Grey checks on a checkerboard", checkerboard<T>},
           {"chevreul", "Chevreul's staircase", chevreul<T>},
           {"chevreul-cancellation", "The staircase against its ground", chevreul_cancellation<T>},
           {"dungeon", "Grey squares behind a grid (two displays)", dungeon<T>},
           {"gratings", "Grating induction", gratings<T>},
           {"hong-shevell", "Assimilation among rings (two displays)", hong_shevell<T>},
           {"luminance", "Discs on a luminance ramp", luminance<T>},
           {"poggendorff", "Oblique stripes behind a band", poggendorff<T>},
           {"tilt", "A grating in a parallel or orthogonal surround (two displays)", tilt<T>}}};
}

}  // namespace stimuli
}  // namespace percept
