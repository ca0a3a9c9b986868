// The definitions of illusion_game.hpp.
#pragma once

#include <percept/stimuli/detail/canvas.hpp>
#include <percept/stimuli/illusion_game.hpp>

namespace percept::inline PERCEPT_ABI {

namespace detail {

/// Draws in the experiment's coordinates, which run from -1 to 1 with y up.
template <Real T>
class GamePainter {
 public:
  GamePainter(const GeometricCondition& condition, const GeometricTrialOptions& options)
      : options_(options), context_(options.size), tests_(options.size) {
    trial_.condition = condition;
    require_within("turn", options.turn, -360, 360);
  }

  void discs() {
    const double s = trial_.condition.strength;
    const bool rings = trial_.condition.illusion == GeometricIllusion::delboeuf;
    require_within("strength", s, 0, rings ? 5 : 2.5);
    for (const int label : {1, 2}) {
      const Place centre = label == 1 ? -0.45 : 0.45;
      tests_.disc(canvas(centre), 0.25 * unit(), label);
      trial_.targets.push_back(
          {std::lround(-pixel(centre).imag()), std::lround(pixel(centre).real())});
      if (rings) {
        const double outer = 0.15 * unit() * (label == 1 ? 1 : std::sqrt(1 + s));
        context_.ring(canvas(centre), outer - stroke() / 2, outer, 1);
        continue;
      }
      const double diameter = 0.25 * std::pow(1 + s / 2, label == 1 ? -0.5 : 0.5);
      const double orbit = 0.135 + diameter / 2;
      const auto count = Index(2 * std::numbers::pi * orbit / diameter);
      for (Index i = 0; i < count; ++i) {
        const Place offset = std::polar(orbit, 2 * std::numbers::pi * double(i) / double(count));
        context_.disc(canvas(centre + offset), diameter * unit(), 1);
      }
    }
  }

  void zollner() {
    require_within("strength", trial_.condition.strength, 0, 90);
    const Place half = Place(0, 0.33) / turned(trial_.condition.strength);
    for (const int label : {1, 2}) {
      const auto at = [&](Place p) { return label == 1 ? p : std::conj(p); };
      for (int i = 0; i < 8; ++i) {
        const Place centre(-0.9 + 1.8 * i / 7, 0.33);
        context_.line(canvas(at(centre - half)), canvas(at(centre + half)), stroke(), 1);
      }
      tests_.line(canvas(at({-1, 0.33})), canvas(at({1, 0.33})), stroke(), label);
      trial_.lines.push_back(segment(pixel(at({-0.9, 0.33})), pixel(at({0.9, 0.33}))));
    }
  }

  void poggendorff() {
    require_within("strength", trial_.condition.strength, 0, 60);
    const Place way = turned(-trial_.condition.strength);
    const Place hidden = 0.25 / way.real() * way;
    tests_.line(canvas(-0.75 * way), canvas(0), stroke(), 1);
    tests_.line(canvas(0), canvas(0.75 * way), stroke(), 2);
    context_.line(canvas({0, -0.875}), canvas({0, 0.875}), 0.5 * unit(), 1);
    trial_.lines = {segment(pixel(-0.75 * way), pixel(-hidden)),
                    segment(pixel(hidden), pixel(0.75 * way))};
  }

  void muller_lyer() {
    require_within("strength", trial_.condition.strength, 0, 80);
    const Place fin = Place(0, 0.25) / turned(trial_.condition.strength);
    for (const Place end :
         {Place(0.25, 0.5), Place(-0.25, 0.5), Place(0.25, -0.5), Place(-0.25, -0.5)}) {
      const Place way = end.real() * end.imag() > 0 ? fin : -std::conj(fin);
      for (const Place tip : {end + way, end + std::conj(way)})
        context_.line(canvas(end), canvas(tip), stroke(), 1);
    }
    shafts();
  }

  void ponzo() {
    require_within("strength", trial_.condition.strength, 0, 45);
    const Place half = Place(0, 2) / turned(trial_.condition.strength);
    context_.line(canvas(-0.5 - half), canvas(-0.5 + half), stroke(), 1);
    context_.line(canvas(0.5 + std::conj(half)), canvas(0.5 - std::conj(half)), stroke(), 1);
    shafts();
  }

  void rod_and_frame() {
    require_within("strength", trial_.condition.strength, 0, 45);
    const double half = 0.5 + stroke() / unit() / 2;  // To fill the corners.
    for (int side = 0; side < 4; ++side) {
      const Place turn = turned(trial_.condition.strength + 90 * side);
      context_.line(canvas(turn * Place(0.5, -half)), canvas(turn * Place(0.5, half)), stroke(), 1);
    }
    test_line({0, 0.4}, {0, -0.4});
  }

  void vertical_horizontal() {
    require_within("strength", trial_.condition.strength, 0, 90);
    const Place half = 0.25 / turned(trial_.condition.strength);
    test_line(-0.5 - half, -0.5 + half);
    test_line(-0.25 + half, 0.25 + half);
  }

  GeometricTrial<T> finish() {
    const bool bar = trial_.condition.illusion == GeometricIllusion::poggendorff;
    trial_.colour = Volume<T>(Shape{3, options_.size, options_.size});
    trial_.mask = tests_.figure.mask;
    for (std::size_t k = 0; k < 3; ++k) {
      for (const double level : {options_.target[k], options_.context[k], options_.ground[k]})
        require_within("a colour's channel", level, 0, 1);
      auto plane = trial_.colour.plane(Index(k));
      const auto paint = [&](const Canvas<T>& layer, double level) {
        plane = T(level) + (plane - T(level)) * layer.figure.image;
      };
      plane.setConstant(T(options_.ground[k]));
      if (!bar) paint(context_, options_.context[k]);
      paint(tests_, options_.target[k]);
      if (bar) paint(context_, (options_.context[k] + options_.ground[k]) / 2);
    }
    if (bar) trial_.mask *= 1 - context_.figure.mask;
    return std::move(trial_);
  }

 private:
  void test_line(Place from, Place to) {
    trial_.lines.push_back(segment(pixel(from), pixel(to)));
    tests_.line(canvas(from), canvas(to), stroke(), int(trial_.lines.size()));
  }

  void shafts() {
    for (const double y : {0.5, -0.5}) test_line({-0.25, y}, {0.25, y});
  }

  static Place turned(double degrees) { return std::polar(1.0, degrees * std::numbers::pi / 180); }
  double unit() const { return double(options_.size) / 2; }
  double stroke() const { return unit() / 60; }
  Place canvas(Place p) const { return std::conj(unit() * turned(options_.turn) * p); }
  Place pixel(Place p) const { return std::conj(canvas(p)) + place(unit() - 0.5, unit() - 0.5); }

  GeometricTrialOptions options_;
  Canvas<T> context_;
  Canvas<T> tests_;
  GeometricTrial<T> trial_;
};

}  // namespace detail

namespace stimuli {

PERCEPT_INLINE std::vector<GeometricCondition> illusion_game() {
  using Of = GeometricIllusion;
  return {
      {Of::delboeuf, 0.31, 0.0457, 0.0049},    {Of::delboeuf, 0.62, 0.0649, 0.0073},
      {Of::delboeuf, 0.93, 0.1174, 0.0077},    {Of::delboeuf, 1.24, 0.1588, 0.0079},
      {Of::delboeuf, 1.55, 0.1936, 0.0079},    {Of::delboeuf, 1.86, 0.2573, 0.0091},
      {Of::delboeuf, 2.17, 0.2779, 0.0078},    {Of::ebbinghaus, 0.29, 0.0375, 0.0034},
      {Of::ebbinghaus, 0.58, 0.0764, 0.006},   {Of::ebbinghaus, 0.87, 0.1495, 0.0055},
      {Of::ebbinghaus, 1.16, 0.1958, 0.0062},  {Of::ebbinghaus, 1.45, 0.2632, 0.0073},
      {Of::ebbinghaus, 1.74, 0.2982, 0.0093},  {Of::ebbinghaus, 2.03, 0.3528, 0.0079},
      {Of::zollner, 11, -0.3496, 0.0251},      {Of::zollner, 22, -0.3949, 0.0256},
      {Of::zollner, 33, -0.1432, 0.0208},      {Of::zollner, 44, -0.0331, 0.0215},
      {Of::zollner, 55, 0.4118, 0.0269},       {Of::zollner, 66, 1.1423, 0.0337},
      {Of::zollner, 77, 1.3928, 0.0501},       {Of::poggendorff, 6.4, 0.0173, 0.0012},
      {Of::poggendorff, 12.8, 0.0396, 0.002},  {Of::poggendorff, 19.2, 0.0612, 0.0025},
      {Of::poggendorff, 25.6, 0.1002, 0.0038}, {Of::poggendorff, 32, 0.1291, 0.0034},
      {Of::poggendorff, 38.4, 0.1878, 0.0051}, {Of::poggendorff, 44.8, 0.1961, 0.0069},
  };
}

PERCEPT_INLINE std::vector<GeometricCondition> whole_illusion_game() {
  using Of = GeometricIllusion;
  const std::vector<GeometricCondition> more{
      {Of::muller_lyer, 7, 0.0906, 0.0034},
      {Of::muller_lyer, 14, 0.1754, 0.0033},
      {Of::muller_lyer, 21, 0.2379, 0.0046},
      {Of::muller_lyer, 28, 0.301, 0.0042},
      {Of::muller_lyer, 35, 0.345, 0.0067},
      {Of::muller_lyer, 42, 0.392, 0.007},
      {Of::rod_and_frame, 2, 0.7572, 0.0484},
      {Of::rod_and_frame, 4, 1.5004, 0.0547},
      {Of::rod_and_frame, 6, 2.0128, 0.0899},
      {Of::rod_and_frame, 8, 2.5615, 0.0922},
      {Of::rod_and_frame, 10, 2.7456, 0.102},
      {Of::rod_and_frame, 12, 3.3019, 0.096},
      {Of::rod_and_frame, 14, 3.3657, 0.1325},
      {Of::vertical_horizontal, 9.5, 0.0341, 0.0026},
      {Of::vertical_horizontal, 19, 0.0741, 0.003},
      {Of::vertical_horizontal, 28.5, 0.1287, 0.0041},
      {Of::vertical_horizontal, 38, 0.1443, 0.0034},
      {Of::vertical_horizontal, 47.5, 0.1782, 0.0038},
      {Of::vertical_horizontal, 57, 0.1794, 0.0041},
      {Of::vertical_horizontal, 66.5, 0.1825, 0.0044},
  };
  std::vector<GeometricCondition> all = illusion_game();
  all.insert(all.end(), more.begin(), more.end());
  return all;
}

PERCEPT_INLINE std::vector<GeometricCondition> ponzo_conditions() {
  std::vector<GeometricCondition> all;
  for (const double strength : {3.6, 7.2, 10.8, 14.4, 18.0, 21.6, 25.2})
    all.push_back({GeometricIllusion::ponzo, strength});
  return all;
}

template <Real T>
GeometricTrial<T> geometric_trial(const GeometricCondition& condition,
                                  const GeometricTrialOptions& options) {
  detail::GamePainter<T> painter(condition, options);
  using enum GeometricIllusion;
  if (is_of_size(condition.illusion)) painter.discs();
  if (condition.illusion == zollner) painter.zollner();
  if (condition.illusion == poggendorff) painter.poggendorff();
  if (condition.illusion == muller_lyer) painter.muller_lyer();
  if (condition.illusion == rod_and_frame) painter.rod_and_frame();
  if (condition.illusion == vertical_horizontal) painter.vertical_horizontal();
  if (condition.illusion == ponzo) painter.ponzo();
  return painter.finish();
}

}  // namespace stimuli

}  // namespace percept::inline PERCEPT_ABI
