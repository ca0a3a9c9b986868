#include <percept/analysis/score.hpp>
#include <percept/models/odog.hpp>
#include <percept/stimuli/battery.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"

using namespace percept;
using namespace support;

namespace {

/// A sampled Gaussian of unit sum with sigmas `a` along `angle` and `b` across it, centred on (y,
/// x).
Image<double> gaussian(Index rows, Index cols, Index y, Index x, double a, double b, double angle) {
  return Image<double>::NullaryExpr(rows, cols, [&](Index row, Index col) {
    const std::complex<double> p =
        std::complex(double(col - x), double(row - y)) * std::polar(1.0, -angle);
    return std::exp(-0.5 * (std::pow(p.real() / a, 2) + std::pow(p.imag() / b, 2))) /
           (2 * std::numbers::pi * a * b);
  });
}

/// The RMS in a window that ends at half the display, tap by tap along each axis.
Image<double> windowed_rms(const Image<double>& signal, double sigma) {
  const auto matrix = [&](Index size) {
    const auto radius = std::min(Index(std::ceil(4 * sigma)), (size - 1) / 2);
    const auto tap = [&](Index d) {
      return std::abs(d) > radius ? 0 : std::exp(-0.5 * std::pow(double(d) / sigma, 2));
    };
    double total = 0;
    for (Index d = -radius; d <= radius; ++d) total += tap(d);
    return Eigen::MatrixXd(Eigen::MatrixXd::NullaryExpr(
        size, size, [&](Index i, Index j) { return tap(i - j) / total; }));
  };
  return ((matrix(signal.rows()) * signal.square().matrix() * matrix(signal.cols())).array() + 1e-6)
             .sqrt() +
         1e-6;
}

/// The three models as defined, for an image that is grey but for a few pixels.
Image<double> plain_odog(const Image<double>& image, const OdogOptions& options) {
  const auto sigma = [&](int j) { return 0.046875 / std::sqrt(2) * std::pow(2, j) * options.ppd; };
  const Image<double> zero = 0 * image;
  Image<double> out = zero;
  for (int o = 0; o < 6; ++o) {
    std::vector<Image<double>> r(7, zero);
    Image<double> sum = zero;
    for (int j = 0; Image<double> & response : r) {
      for (Index p = 0; p < image.size(); ++p) {
        if (image(p) == 0.5) continue;
        const auto blob = [&](double stretch) {
          return gaussian(image.rows(), image.cols(), p / image.cols(), p % image.cols(),
                          stretch * sigma(j), sigma(j), o * std::numbers::pi / 6);
        };
        response += std::pow(2, 0.1 * (3 - j)) * (image(p) - 0.5) * (blob(1) - blob(2));
      }
      sum += response;
      ++j;
    }
    if (options.normalisation == Normalisation::global) out += sum / std::sqrt(sum.square().mean());
    if (options.normalisation == Normalisation::local)
      out += sum / windowed_rms(sum, options.n * options.ppd);
    for (int j = 0; options.normalisation == Normalisation::per_scale && j < 7; ++j) {
      Image<double> mixed = zero;
      double total = 0;
      for (int i = 0; i < 7; ++i) {
        total += std::exp(-2.0 * (i - j) * (i - j));
        mixed += std::exp(-2.0 * (i - j) * (i - j)) * r[std::size_t(i)];
      }
      out += r[std::size_t(j)] / windowed_rms(mixed / total, 4 * sigma(j));
    }
  }
  return out;
}

}  // namespace

TEMPLATE_TEST_CASE("the ODOG family matches its definition", "", float, double) {
  const OdogOptions options{.ppd = 48,
                            .normalisation = GENERATE(Normalisation::global, Normalisation::local,
                                                      Normalisation::per_scale),
                            .display = 0,
                            .n = 0.2};
  Image<double> image = Image<double>::Constant(45, 62, 0.5);
  image.block(10, 20, 3, 4) = 1;
  image.block(40, 55, 2, 2) = 0;
  const Image<double> plain = plain_odog(image, options);
  CHECK(max_error(Odog(options)(image.cast<TestType>()).percept, plain) <
        2e-4 * plain.abs().maxCoeff());
}

TEST_CASE("filters that were kept serve only their own resolution") {
  const auto image = random_image<float>(20, 30);
  const auto at = [&](double ppd) { return Odog({.ppd = ppd, .display = 0})(image).percept; };
  const Image<float> first = at(5);
  CHECK(max_error(at(5.05), first) > 1e-3);  // On a canvas of the same size.
  CHECK(max_error(at(5), first) == 0);
}

TEST_CASE("a small image sits on grey, and grey gives nothing") {
  const auto image = random_image<float>(20, 30);
  Image<float> display = Image<float>::Constant(128, 128, 0.5);
  CHECK(odog(4)(display).percept.isZero(0));
  display.block(54, 49, 20, 30) = image;
  CHECK(max_error(odog(4)(image).percept, odog(4)(display).percept.block(54, 49, 20, 30)) < 1e-3);
}

TEST_CASE("as their papers report, all see White and contrast, but only FLODOG sees the rings") {
  const auto effect = [](const Odog& model, const std::string& name) {
    const auto recipes = stimuli::battery_recipes();
    const auto trial = std::find_if(recipes.begin(), recipes.end(), [&](const auto& r) {
                         return r.name == name;
                       })->template draw<float>({.ppd = 16});
    return predicted_effect(model(trial.image).percept, trial.mask);
  };
  for (const Odog& model : {odog(16), lodog(16), flodog(16)}) {
    CHECK(effect(model, "white-thick") > 0);
    CHECK(effect(model, "contrast-small") > 0);
  }
  CHECK(effect(odog(16), "rings-thin") < 0);
  CHECK(effect(flodog(16), "rings-thin") > 0);
}

TEMPLATE_TEST_CASE("the three steps give what the model does", "", float, double) {
  const auto image = random_image<TestType>(21, 30);
  const Odog model({.ppd = 3,
                    .normalisation = GENERATE(Normalisation::global, Normalisation::local,
                                              Normalisation::per_scale),
                    .display = 13});
  const Volume<TestType> channels = model.channels(image);
  CHECK(channels.shape() == Shape{42, 39, 40});
  CHECK(max_error(Odog::read_out(model.normalise(channels), {21, 30}), model(image).percept) <
        tolerance<TestType>(2e-4, 1e-9));
  CHECK_THROWS_WITH(model.normalise(Volume(image)), mentions("channels"));
  CHECK_THROWS_WITH(Odog::read_out(channels, {40, 30}), mentions("rows"));
}
