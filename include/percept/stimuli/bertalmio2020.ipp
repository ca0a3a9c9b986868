// The definitions of bertalmio2020.hpp.
#pragma once

#include <percept/stimuli/bertalmio2020.hpp>
#include <percept/stimuli/detail/paint.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Samples `recipe(y, x)` at pixel centres. The recipe's pixel (y, x) covers [y, y + 1) x
/// [x, x + 1) of a square of side `native`.
template <Real T>
Stimulus<T> paint(const IllusionOptions& options, Index native,
                  const std::function<Paint(double, double)>& recipe) {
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
template <Real T>
Illusion<T> make_illusion(const std::vector<Stimulus<T>>& displays,
                          const std::function<double(const std::vector<Image<T>>&,
                                                     const std::vector<Stimulus<T>>&)>& measure) {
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
Illusion<T> two_targets(const std::vector<Stimulus<T>>& displays, double scale = 1) {
  return make_illusion<T>(displays, [scale](const auto& seen, const auto& shown) {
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

}  // namespace percept::inline PERCEPT_ABI::detail

namespace percept::inline PERCEPT_ABI::stimuli {

template <Real T>
Illusion<T> white(const IllusionOptions& options) {
  using namespace detail;
  return two_targets<T>({paint<T>(options, 200, [](double y, double x) -> Paint {
    if (within(y, 72, 128) && within(x, 126, 140)) return {0.5, 1};
    if (within(y, 72, 128) && within(x, 56, 70)) return {0.5, 2};
    return {1 - parity(x, 14)};
  })});
}

template <Real T>
Illusion<T> brightness(const IllusionOptions& options) {
  using namespace detail;
  return two_targets<T>({paint<T>(options, 200, [](double y, double x) -> Paint {
    if (within(y, 90, 110) && within(x, 40, 60)) return {0.5, 1};
    if (within(y, 90, 110) && within(x, 140, 160)) return {0.5, 2};
    return {parity(x, 100)};
  })});
}

template <Real T>
Illusion<T> checkerboard(const IllusionOptions& options) {
  using namespace detail;
  return two_targets<T>({paint<T>(options, 200, [](double y, double x) -> Paint {
    if (within(y, 80, 100) && within(x, 120, 140)) return {0.5, 1};
    if (within(y, 100, 120) && within(x, 80, 100)) return {0.5, 2};
    return {std::abs(parity(x, 20) - parity(y, 20))};
  })});
}

template <Real T>
Illusion<T> chevreul(const IllusionOptions& options) {
  return detail::staircase<T>(options, 1);
}

template <Real T>
Illusion<T> chevreul_cancellation(const IllusionOptions& options) {
  return detail::staircase<T>(options, -1);
}

template <Real T>
Illusion<T> dungeon(const IllusionOptions& options) {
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

template <Real T>
Illusion<T> gratings(const IllusionOptions& options) {
  using namespace detail;
  // However coarse the pixels, the rows that are measured must hold one.
  const double reach = std::max(1.0, 100.001 / double(options.size.value_or(200)));
  const auto recipe = [reach](double y, double x) -> Paint {
    if (!within(y, 97, 103) && x < 196) return {parity(x, 14)};
    return {0.5, std::abs(y - 100) < reach && within(x, 14, 182) ? 1 + int(parity(x, 14)) : 0};
  };
  return two_targets<T>({paint<T>(options, 200, recipe)}, 0.5);
}

template <Real T>
Illusion<T> hong_shevell(const IllusionOptions& options) {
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

template <Real T>
Illusion<T> luminance(const IllusionOptions& options) {
  using namespace detail;
  return two_targets<T>({paint<T>(options, 200, [](double y, double x) -> Paint {
    const double r = std::hypot(std::abs(y - 100) - 66.5, std::abs(x - 100) - 66.5);
    if (r <= 7) return {0.5, x < 100 ? 1 : 2};
    return {ramp(x)};
  })});
}

template <Real T>
Illusion<T> poggendorff(const IllusionOptions& options) {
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

template <Real T>
Illusion<T> tilt(const IllusionOptions& options) {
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

}  // namespace percept::inline PERCEPT_ABI::stimuli
