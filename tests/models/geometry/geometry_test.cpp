// Expected effects come from an independent NumPy implementation.
#include "../examples/papers/support/franceschiello2019_figures.hpp"
#include "support/arrays.hpp"
#include "support/catch.hpp"

using namespace franceschiello;
using namespace support;

TEST_CASE("units and distances match flooding and brute force") {
  const Image<double> image =
      gaussian_blur(random_image<double>(31, 44, GENERATE(1U, 2U, 3U)), {.sigma = 1});
  const Units units = perceptual_units(image, {.threshold = 0.5, .smoothing = 0, .min_area = 1});
  const Mask light = (image > 0.5).cast<int>();
  Image<double> id = Image<double>::NullaryExpr(31, 44, [](Index y, Index x) {
    return y % 30 == 0 || x % 43 == 0 ? 9999 : double(y * 44 + x);
  });
  id = advect_maximum(id, light, {.dt = 0.7, .steps = 2000}).values.round();
  const Image<double> distance = distance_transform<double>(units.labels);
  REQUIRE(units.count() > 3);
  for (Index p = 0; p < image.size(); ++p) {
    double nearest = HUGE_VAL;
    for (Index q = 0; q < image.size(); ++q) {
      if (units.labels(p) != units.labels(q))
        nearest = std::min(nearest, std::hypot(p / 44 - q / 44, p % 44 - q % 44));
    }
    REQUIRE((units.labels(p) == 0) == (id(p) == 9999));
    REQUIRE(((units.labels == units.labels(p)) == (id == id(p))).all());
    REQUIRE(distance(p) == Approx(units.labels(p) == 0 ? 0 : nearest));
  }
}

TEST_CASE("Ebbinghaus: size, count and distance") {
  double before = HUGE_VAL;
  for (const auto& [difference, trial] :
       {std::pair{-32, 5.17}, {-16, 2.21}, {0, -0.08}, {16, -1.83}, {32, -3.17}}) {
    const Image<float> image = ebbinghaus(difference);
    CHECK(effect(image) ==
          Approx(difference == 0 ? 0 : trial).margin(difference == 0 ? 0.25 : 0.4));
    const double by_laplacian = effect(image, {.method = SizeMethod::laplacian});
    CHECK(by_laplacian < std::exchange(before, by_laplacian));
    if (difference == 0) CHECK(std::abs(by_laplacian) < 0.6);
  }
  CHECK(effect(ebbinghaus(0, 0)) == 0);
  for (const double difference : {-32, 32}) {
    for (const Index count : {2, 4})
      CHECK(effect(ebbinghaus(difference, count)) / double(count) ==
            Approx(effect(ebbinghaus(difference)) / 6).epsilon(0.05));
  }
  const std::array far{effect(spaced(12)), effect(spaced(24)), effect(spaced(48)),
                       effect(spaced(96))};
  CHECK(std::is_sorted(far.rbegin(), far.rend()));
  CHECK(far[3] / far[0] == Approx(0.2).margin(0.05));
}

TEST_CASE("Delboeuf: the effect falls and reverses") {
  const auto ring = [](double gap) { return effect(stimuli::delboeuf<float>({.gap = gap}).image); };
  const std::array thin{ring(6), ring(12), ring(24), ring(55), ring(85), ring(144)};
  CHECK(std::is_sorted(thin.rbegin(), thin.rend()));
  CHECK((thin[0] > 3 && thin[3] > 0 && thin[4] < 0 && thin[5] < -0.7));
  CHECK(effect(thick_ring(1.9)) > 0.5);
  for (const double degrees : {3.17, 5.07, 8.45}) CHECK(effect(thick_ring(degrees)) < -0.4);
}

TEST_CASE("the size effect ignores scale, polarity, contrast, noise and specks") {
  const Image<float> image = ebbinghaus(-32);
  const Approx same = Approx(effect(image)).margin(0.3);
  for (const double s : {0.5, 2.0})
    CHECK(
        effect(stimuli::ebbinghaus<float>({Index(512 * s), 58.4 * s, 26.4 * s, 6, 24 * s}).image) ==
        same);
  CHECK(effect(0.6F - 0.1F * image) == same);
  Random random(1);
  for (const double noise : {0.02, 0.05, 0.15})
    CHECK(effect(image.unaryExpr([&](float v) { return v + float(noise * random.normal()); })) ==
          same);
  Image<float> specked = image;
  specked(256, 250) = 1;
  specked(290, 290) = 0;
  CHECK(effect(specked) == same);
}

TEST_CASE("inducers may have another grey than the target, on either side of the ground") {
  const auto figure = stimuli::ebbinghaus<float>({.inducer = 90.4});
  const auto [ground, target, inducer] =
      GENERATE(table<float, float, float>({{1, 0, 0.75}, {1, 0.7, 0.1}, {0.5, 1, 0}}));
  const Image<float> ink =
      figure.mask.unaryExpr([&, a = target, b = inducer](int label) { return label == 1 ? a : b; });
  const Image<float> image = (figure.mask == 0).select(ground, ink);
  CHECK(effect(image) == Approx(effect(figure.image)).margin(0.1));
}

TEST_CASE("the displacement has the divergence that the closed form says") {
  const auto figure = stimuli::ebbinghaus<double>();
  const auto seen = SizeIllusion()(figure.image);
  const Image<double> divergence = detail::central_difference<false>(seen.displacement.x, 1.0) +
                                   detail::central_difference<true>(seen.displacement.y, 1.0);
  const Image<double> target = (figure.mask == 1).cast<double>();
  CHECK((divergence * target).sum() / target.sum() / 2 ==
        Approx(seen.size_ratios[0] - 1).margin(1e-4));
  const Index area = (seen.percept.block(216, 216, 80, 80) < 0.5).count();
  CHECK(std::sqrt(double(area) / target.sum()) == Approx(seen.size_ratios[0]).margin(0.01));
}

TEST_CASE("side by side, cut by the frame, and with no target") {
  const Image<float> pair = stimuli::ebbinghaus_pair<float>().image;
  const auto seen = SizeIllusion({.targets = {{256, 256}, {256, 768}}})(pair);
  CHECK(100 * (seen.size_ratios[0] - 1) == Approx(5.17).margin(0.4));
  CHECK(100 * (seen.size_ratios[1] - 1) == Approx(-3.17).margin(0.4));
  CHECK((seen.percept.block(216, 216, 80, 80) - seen.percept.block(216, 728, 80, 80)).sum() < -300);
  CHECK(seen.units.cut == 0);
  CHECK(SizeIllusion()(ebbinghaus(32).middleCols(136, 240)).units.cut == 2);
  CHECK(SizeIllusion()(pair).size_ratios == seen.size_ratios);
  CHECK_THROWS_WITH(SizeIllusion({.targets = {{1, 1}}})(pair), mentions("inside the target"));
  CHECK_THROWS_WITH(SizeIllusion()(0 * pair), mentions("no shape"));
}

TEST_CASE("Hering bows out and Wundt in, on any lift and in either domain") {
  const Image<float> hering = stimuli::hering<float>().image;
  const Image<float> wundt = stimuli::wundt<float>().image;
  const OrientationIllusion model;
  CHECK(bow(model(hering).displacement) > 1);
  CHECK(bow(model(wundt).displacement) < -1);
  CHECK(std::abs(bow(model(stimuli::hering<float>({.context = false}).image).displacement)) < 0.2);
  const auto check_signs = [&](const auto& other) {
    CHECK(bow(other(hering).displacement) > 0.2);
    CHECK(bow(other(wundt).displacement) < -0.2);
  };
  check_signs(OrientationIllusion(CakeLift({.orientations = 16})));
  check_signs(OrientationIllusion(GaborLift({8, 16, 8})));
  check_signs(OrientationIllusion(GaborLift(), {.domain = Domain::walls}));
}

TEST_CASE("Zollner's tilt is in the strain, but the displacement loses it") {
  const auto seen = OrientationIllusion()(stimuli::zollner<float>().image);
  for (int i = 0; i < 4; ++i) {
    CHECK(local_tilt(seen.strain, zollner_line(i)) * (i % 2 == 0 ? -1 : 1) > 0.1);
    CHECK(std::abs(displaced_tilt(seen.displacement, zollner_line(i))) < 0.1);
  }
}
