// Figures in decibels come from an independent NumPy implementation, on the same photograph.
#include "../examples/papers/support/zucker_hummel_probes.hpp"
#include "support/arrays.hpp"
#include "support/catch.hpp"
#include "support/photographs.hpp"

using namespace zucker;
using namespace support;

namespace {

const Image<double>& camera() {
  static const Image<double> image = photograph("camera");
  return image;
}

template <Channel C = IdealChannel>
double decibels(const ScaleSpaceOptions& options, C channel = {}) {
  return psnr(ScaleSpace(options, channel)(camera()).percept, camera());
}

Approx near(double value, double margin) { return Approx(value).margin(margin); }

}  // namespace

TEMPLATE_TEST_CASE("the heat equation matches closed forms and explicit steps", "", float, double) {
  const auto image = random_image<TestType>(GENERATE(1, 13), GENERATE(2, 30));
  const double exact = tolerance<TestType>(5e-6, 1e-13);
  CHECK(max_error(heat(image, 0), image) == 0);
  CHECK(max_error(deblur(image, {.time = 0}), image) == 0);
  CHECK(max_error(heat(heat(image, 0.3), 0.9), heat(image, 1.2)) < exact);
  CHECK(max_error(laplacian_of_gaussian(image, 2), laplacian(heat(image, 2))) < exact);
  CHECK(max_error(difference_of_gaussians(image, 2, 4), heat(image, 2) - heat(image, 8)) < exact);
  const auto error = [&](double dt) {
    return max_error(heat_by_steps(image, 1, dt), heat(image, 1));
  };
  CHECK(error(0.02) / error(0.01) == near(2, 0.05));
  const Image<TestType> flat = 0 * image + image.mean();
  for (const auto& result :
       {heat(image, 1e30), deblur(image, {1e30, 99}), wiener(image, {.time = 1e30})})
    CHECK(max_error(result, flat) < exact);
  CHECK(max_error(deblur(image, {.time = 1e-300}), image) < exact);
}

TEST_CASE("order N undoes the blur on polynomials of degree N, and no higher") {
  const Image<double> x = Eigen::RowVectorXd::LinSpaced(201, -10, 10);
  const auto error = [&](int power) {
    return (deblur(heat(x.pow(power), 4), {4, 3}) - x.pow(power))
        .middleCols(80, 41)
        .abs()
        .maxCoeff();
  };
  CHECK(error(3) < 1e-9);
  CHECK(error(4) > 1e-3);
}

TEST_CASE("deblurring a photograph") {
  const Image<double> blurred = heat(camera(), 1);
  const Image<double> rounded = (255 * blurred).round() / 255;
  Random random(1);
  const Image<double> noisy =
      blurred.unaryExpr([&](double value) { return value + 0.01 * random.normal(); });
  CHECK(psnr(deblur(blurred), camera()) > 31.7);
  CHECK(psnr(deblur(rounded), camera()) > 31.5);
  CHECK(psnr(deblur(noisy, {.order = 5}), camera()) > 29);
  CHECK(psnr(wiener(rounded), camera()) == near(33.1, 0.3));
}

TEST_CASE("the ladder's weights invert the Laplacian") {
  const auto image = random_image<double>(37, 64);
  CHECK(scale_ladder(512, 512).size() == 19);
  CHECK(relative_error(ScaleSpace({.order = 99, .fine_rungs = 12})(image).percept - image.mean(),
                       image - image.mean()) < 1e-4);
}

TEMPLATE_TEST_CASE("the tuned pipeline matches the plain sum, under both wirings", "", float,
                   double) {
  const auto image = random_image<double>(23, 40);
  Image<double> sum = Image<double>::Constant(23, 40, image.mean());
  for (int i = -6; i <= 11; ++i) {
    const double t = std::pow(2, i);
    const Image<double> v =
        deblur(laplacian(heat(image, std::max(t, 1.0))), {.time = std::max(1 - t, 0.0)});
    sum -= t * std::log(2) * (i == -6 ? 2 : 1) * v;
  }
  const ScaleSpace model({.wiring = GENERATE(Wiring::per_scale, Wiring::paper)});
  const Image<TestType>& input = image.cast<TestType>();
  CHECK(max_error(model(input).percept, sum) < tolerance<TestType>(1e-4, 1e-11));
  CHECK(max_error(model.decode(model.encode(input)), model(input).percept) == 0);
}

TEST_CASE("a sampled rung holds the field at the centres of its cells") {
  const auto wave = [](Index size) {
    return Image<double>((Eigen::RowVectorXd::LinSpaced(size, 0.5, double(size) - 0.5).array() *
                          21 * std::numbers::pi / double(size))
                             .cos());
  };
  const Rung<double> rung = ScaleSpace({.tau = 2, .sampling = 4}).encode(wave(64)).rungs[0];
  const double lam = 4 * std::pow(std::sin(21 * std::numbers::pi / 128), 2);
  CHECK(max_error(rung.on - rung.off, -2 * lam * std::exp(-2 * lam) * wave(8)) < 1e-13);
}

TEST_CASE("order, tau, weights and sampling give the trial's figures") {
  CHECK(decibels({.order = std::nullopt}) == near(28.97, 0.3));
  for (const auto& [order, figure] : {std::pair{3, 30.94}, {5, 31.99}, {9, 34.34}, {17, 40.21}})
    CHECK(decibels({.order = order}) == near(figure, 0.3));
  for (const auto& [tau, figure] : {std::pair{0.25, 60.8}, {0.5, 43.6}, {2, 30.3}, {4, 28.0}})
    CHECK(decibels({.tau = tau}) == near(figure, 0.5));
  CHECK(decibels({.ratio = 4}) > 33.5);
  CHECK(decibels({.sampling = 1}) == near(34.34, 0.3));
  CHECK(decibels({.field = ReceptiveField::difference_of_gaussians}) == near(34.34, 0.3));
  const Image<double> printed =
      ScaleSpace({.weights = LadderWeights::printed})(camera()).percept - camera().mean();
  CHECK((printed * camera()).sum() / (camera() - camera().mean()).square().sum() ==
        near(0.715, 0.015));
  for (const auto* name : {"pagoda", "peaks", "stream"}) {
    const Image<double> image = photograph(name);
    CHECK(psnr(ScaleSpace()(image).percept, image) >
          psnr(ScaleSpace({.order = std::nullopt})(image).percept, image) + 4);
  }
}

TEST_CASE("the per-scale wiring is robust") {
  for (const auto& [bits, floor] : {std::pair{4, 32.0}, {6, 33.8}, {8, 34}})
    CHECK(decibels({}, QuantisedChannel(bits)) > floor);
  for (const auto& [noise, floor] : {std::pair{0.01, 34}, {0.1, 32}, {0.3, 26}})
    CHECK(decibels({}, NoisyChannel(noise)) > floor);
  for (const auto& [limit, figure] : {std::pair{0.15, 34.3}, {0.1, 31.4}, {0.05, 20.5}})
    CHECK(decibels({.saturation = limit}) == near(figure, 1));
  const auto noisy = [](Index order) { return decibels({.order = order}, NoisyChannel(0.1)); };
  CHECK(noisy(9) > std::max(noisy(3), noisy(17)));
}

TEST_CASE("the paper's wiring is fragile") {
  constexpr Wiring paper = Wiring::paper;
  CHECK(decibels({.wiring = paper}, QuantisedChannel(12)) > 33.5);
  CHECK(decibels({.wiring = paper}, QuantisedChannel(6)) < 15);
  CHECK(decibels({.wiring = paper}, NoisyChannel(0.1)) < 15);
  CHECK(decibels({.wiring = paper, .saturation = 2}) == near(decibels({}), 1e-6));
  CHECK(decibels({.wiring = paper, .saturation = 1}) < 25);
}

TEST_CASE("the kernels have the side lobes of the Hermite and Laguerre forms") {
  const auto lobes = [](Index order, bool field) {
    return side_lobes(kernel_profile(order, field));
  };
  const auto are = [](const std::vector<double>& expected) {
    return Catch::Matchers::Approx(expected).margin(0.001);
  };
  CHECK_THAT(lobes(3, false), are({-0.135}));
  CHECK_THAT(lobes(5, false), are({-0.277, 0.026}));
  CHECK_THAT(lobes(7, false), are({-0.406, 0.079, -0.005}));
  CHECK_THAT(lobes(3, true), are({-0.168, 0.0078}));
}

TEST_CASE("vernier offsets far under a pixel are recovered") {
  for (const double offset : {0.02, 0.05, 0.1, 0.2, 0.5}) {
    CHECK(read_offset(ScaleSpace({.order = 3})(vernier(offset)).percept) / offset ==
          near(0.925, 0.125));
  }
  CHECK(vernier_threshold(GENERATE(std::optional<Index>(), 3, 9), 60) == near(0.025, 0.025));
}
