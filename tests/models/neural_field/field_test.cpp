#include <percept/models/neural_field.hpp>
#include <percept/stimuli/bertalmio2020.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"
#include "support/defining_sum.hpp"

using namespace percept;
using namespace support;

namespace {

double clamped(double r) { return std::clamp(5 * r, -1.0, 1.0); }
double polynomial(double r) {
  return 3.7891 * r - 11.013 * std::pow(r, 3) + 15.836 * std::pow(r, 5) - 7.7456 * std::pow(r, 7);
}

/// Lhe without its prepare().
struct Stored {
  template <Real T, KernelOf<T> K>
  Volume<T> drive(const K& kernel, const Volume<T>& field) const {
    return Lhe().drive(kernel, field);
  }
};

const auto clamp_pair = [](double p, double q) { return clamped(p - q); };

}  // namespace

TEMPLATE_TEST_CASE("each interaction matches its defining sum", "", float, double) {
  const Shape shape = GENERATE(Shape{1, 1, 1}, Shape{1, 1, 45}, Shape{1, 2, 3}, Shape{5, 23, 34},
                               Shape{1, 190, 41});
  const GaussianOptions options{
      .sigma = GENERATE(0.7, 4.0, 40.0),
      .border = GENERATE(Border::replicate, Border::mirror, Border::periodic, Border::zero)};
  CAPTURE(shape.channels, shape.rows, shape.cols, options.sigma, options.border);
  const auto a = random_volume<TestType>(shape);
  const double exact = tolerance<TestType>(3e-5, 1e-10);
  CHECK((drive_errors(WilsonCowan{}, options, a,
                      [](double, double q) { return -clamped(q - 0.5); }) < exact)
            .all());
  CHECK((drive_errors(Lhe({Sigmoid::polynomial}), options, a,
                      [](double p, double q) { return polynomial(p - q); }) < exact)
            .all());
  // A few isolated values can land on the sigmoid's kink, which levels 0.025 apart round off.
  CHECK((drive_errors(Lhe(), options, a, clamp_pair) < (shape.pixels() < 50 ? 0.04 : 0.015)).all());
}

TEST_CASE("a very wide or very narrow field, which is summed transposed, matches too") {
  const auto [shape, sigma] =
      GENERATE(table<Shape, double>({{{2, 21, 1500}, 8}, {{2, 2500, 3}, 1}}));
  const GaussianOptions options{.sigma = sigma, .channel_sigma = 0.6};
  CHECK(drive_errors(Lhe(), options, random_volume<float>(shape), clamp_pair).maxCoeff() < 0.015);
}

TEST_CASE("the bilateral grid is accurate on the tilt image and its lift") {
  const Image<float> image = stimuli::tilt<float>().image();
  const Volume<float> a = GENERATE(false, true) ? CakeLift().lift(image) : Volume(image);
  const Eigen::ArrayXd errors =
      drive_errors(Lhe(), {.sigma = GENERATE(6.0, 10.0, 50.0)}, a, clamp_pair);
  CHECK((errors < 0.01).all());
  CHECK(std::sqrt(errors.square().mean()) < 0.002);
}

TEMPLATE_TEST_CASE("stepping in place, row by row, equals stepping from a stored drive", "", float,
                   double) {
  const auto image = random_image<TestType>(231, 37);
  const GaussianKernel kernel(
      {.sigma = 5.5,
       .border = GENERATE(Border::replicate, Border::periodic),
       .radius = GENERATE(GaussianRadius::two_sigma, GaussianRadius::four_sigma),
       .channel_sigma = 1});
  const CakeLift lift({.orientations = 5});
  const auto streamed = NeuralField(lift, kernel, Lhe())(image);
  const auto stored = NeuralField(lift, kernel, Stored())(image);
  CHECK(streamed.iterations == stored.iterations);
  CHECK(max_error(streamed.field.values(), stored.field.values()) <
        tolerance<TestType>(1e-4, 1e-11));
  CHECK(drive_errors(Lhe(), kernel.options(), stored.field, clamp_pair).maxCoeff() < 0.01);
}

TEST_CASE("stepping row by row follows a field that outgrows its levels") {
  const Image<double> image = 0.5 + 0.01 * random_image<double>(61, 35);
  const GaussianKernel kernel({.sigma = 5.5, .channel_sigma = 1});
  const CakeLift lift({.orientations = 3});
  const NeuralFieldOptions options{.m = 0.05, .stepping = {.steps = 5}};
  const auto streamed = NeuralField(lift, kernel, Lhe(), options)(image);
  const auto stored = NeuralField(lift, kernel, Stored(), options)(image);
  CHECK(streamed.field.values().maxCoeff() > 2);
  CHECK(max_error(streamed.field.values(), stored.field.values()) < 1e-7);
}

TEST_CASE("the bilateral grid gives the same drive however its channels are shared out") {
  auto a = random_volume<float>({13, 190, 37});
  for (Index k = 0; k < a.channels(); ++k) a.plane(k) += 0.2f * float(k % 5);
  const GaussianOptions options{
      .sigma = 5.5, .channel_sigma = GENERATE(0.3, 2.0), .channel_border = Border::periodic};
  const int before = threads();
  set_threads(1);
  const Volume<float> alone = Lhe().drive(GaussianKernel(options), a);
  set_threads(GENERATE(2, 16));
  CHECK((Lhe().drive(GaussianKernel(options), a).values() == alone.values()).all());
  set_threads(before);
  CHECK(drive_errors(Lhe(), options, a, clamp_pair).maxCoeff() < 0.01);
}

TEST_CASE("any kernel gives the same drive as the tuned Gaussian") {
  auto a = random_volume<double>({4, 15, 22});
  a.values() = 6 * a.values().cube() - 2;
  const GaussianOptions options{.sigma = 1.5};
  const ReferenceGaussian plain(options, a.shape());
  const auto error = [&](const auto& interaction) {
    return max_error(interaction.drive(plain, a).values(),
                     interaction.drive(GaussianKernel(options), a).values());
  };
  CHECK(error(WilsonCowan{}) < 1e-12);
  // Levels h apart round the sigmoid's kink off by 5 h / 4 at most; h is 0.2 in the tails.
  CHECK(error(Lhe()) < 5 * 0.2 / 4);
  a.values() = (a.values() + 2) / 6;
  CHECK(error(Lhe()) < 5 * 0.025 / 4);
  CHECK(error(Lhe({Sigmoid::polynomial})) < 1e-10);
}

TEST_CASE("the model takes the printed steps") {
  const auto image = random_image<double>(9, 12);
  const FieldParameters p{
      .sigma_mu = 1.5, .sigma_omega = 1, .lambda = 0.4, .m = 2, .orientations = 4, .steps = 3};
  Volume<double> blurred(image);
  ReferenceGaussian({.sigma = 1.5}, blurred.shape()).smooth(blurred);
  const CakeLift lift({.orientations = 4});
  const auto f = lift.lift(image);
  const auto mu = lift.lift(blurred.plane(0));
  const ReferenceGaussian w({.sigma = 1}, f.shape());
  auto a = f;
  for (int step = 0; step < 3; ++step) {
    const auto before = a;
    for (Index i = 0; i < a.values().size(); ++i) {
      a.values()(i) += 0.15 * (-1.4 * before.values()(i) + 0.4 * f.values()(i) + mu.values()(i) +
                               defining_sum(w, before, i, clamp_pair) / 4);
    }
  }
  CHECK(max_error(lhe3d(p)(image).field.values(), a.values()) < 1e-12);
}

TEMPLATE_TEST_CASE("a constant image settles where the closed form says", "", float, double) {
  const Image<TestType> grey = Image<TestType>::Constant(31, 24, TestType(0.6));
  const FieldParameters p{.sigma_omega = GENERATE(1.0, 10.0), .m = 1, .steps = 60};
  const auto off = [](const auto& seen, double value) {
    return (seen.percept - TestType(value)).abs().maxCoeff();
  };
  CHECK(off(lhe2d(p)(grey), 0.6) < 1e-4);
  CHECK(off(lhe3d(p)(grey), 0.6) < 1e-4);
  CHECK(off(wc2d(p)(grey), 0.540476) < 1e-5);
  CHECK(off(wc3d(p)(grey), 0.540476) < 1e-5);
}

TEST_CASE("the LHE flow is the gradient descent of its energy") {
  const Lhe lhe({GENERATE(Sigmoid::clamp, Sigmoid::polynomial)});
  const Image<double> image = 0.3 + 0.4 * random_image<double>(14, 17);
  const auto model = [&](Index steps) {
    return NeuralField(IdentityLift{}, GaussianKernel({.sigma = 2, .border = Border::mirror}), lhe,
                       {.stepping = {.steps = steps}});
  };
  const auto energy = [&](const Volume<double>& a) { return lhe_energy(model(0), image, a); };
  for (Index n = 0; n < 10; ++n)
    CHECK(energy(model(n + 1)(image).field) < energy(model(n)(image).field));

  // Along the flow, dE/dt = -|da/dt|^2.
  const Image<double> rate = (model(1)(image).percept - image) / 0.15;
  const double slope =
      (energy(Volume(image + 0.02 * rate)) - energy(Volume(image - 0.02 * rate))) / 0.04;
  CHECK(slope == Approx(-rate.square().sum()).epsilon(0.01));
}

TEST_CASE("the LHE flow lowers its energy on orientations too") {
  const Image<double> image = random_image<double>(12, 11);
  const auto energy = [&](Index steps) {
    const NeuralField model(CakeLift({.orientations = 6}),
                            GaussianKernel({.sigma = 5, .border = Border::mirror}), Lhe(),
                            {.stepping = {.steps = steps}});
    return lhe_energy(model, image, model(image).field);
  };
  for (Index n = 0; n < 5; ++n) CHECK(energy(n + 1) < energy(n));
}

TEST_CASE("a short step does not pass for convergence") {
  const auto image = random_image<double>(21, 30);
  CHECK(lhe2d()(image).converged);
  CHECK_FALSE(lhe2d({.dt = 1e-3})(image).converged);
  CHECK(lhe2d({.dt = 0.05, .steps = 200})(image).converged);
}

namespace {

/// A lift with the mean of the image shared equally among its channels.
struct EvenMeans {
  CakeLift cake;

  Volume<double> lift(const Image<double>& image) const {
    Volume<double> field = cake.lift(image);
    const double mean = field.values().mean();
    for (Index k = 0; k < field.channels(); ++k) field.plane(k) += mean - field.plane(k).mean();
    return field;
  }
  Image<double> project(const Volume<double>& field) const { return cake.project(field); }
};

}  // namespace

TEST_CASE("two of the authors' conventions, and nothing else, favour an axis") {
  const auto image = gaussian_blur(random_image<double>(32, 32), {});
  const auto published = lhe3d({.preset = FieldPreset::published, .steps = 10});
  const auto bias = [&](const auto& lift, Border border) {
    GaussianOptions options = published.kernel().options();
    options.channel_border = border;
    const NeuralField model(lift, GaussianKernel(options), published.interaction(),
                            published.options());
    return max_error(model(image.transpose()).percept.transpose(), model(image).percept);
  };
  CHECK(bias(published.lift(), Border::periodic) > 0.01);
  CHECK(bias(EvenMeans{published.lift()}, Border::replicate) > 1e-5);
  CHECK(bias(EvenMeans{published.lift()}, Border::periodic) < 1e-9);
}
