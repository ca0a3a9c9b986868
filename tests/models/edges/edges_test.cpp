#include <numbers>
#include <percept/analysis/judge.hpp>
#include <percept/models/edges.hpp>
#include <percept/stimuli/measured.hpp>
#include <percept/transforms/gabor_lift.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"

using namespace percept;
using namespace support;
using std::numbers::pi;

namespace {

/// The sum over neighbours q of conductance(p, q) (u(p) - u(q)), pixel by pixel.
Image<double> outflow(const Image<double>& u,
                      const std::function<double(Pixel, Pixel)>& conductance) {
  Image<double> sum = Image<double>::Zero(u.rows(), u.cols());
  for (Index i = 0; i < u.size(); ++i) {
    const Pixel p{i / u.cols(), i % u.cols()};
    for (const Pixel q : {Pixel{p.row - 1, p.col}, Pixel{p.row + 1, p.col}, Pixel{p.row, p.col - 1},
                          Pixel{p.row, p.col + 1}}) {
      if (q.row >= 0 && q.row < u.rows() && q.col >= 0 && q.col < u.cols())
        sum(i) += conductance(p, q) * (u(i) - u(q.row, q.col));
    }
  }
  return sum;
}

Image<double> drawn(Index rows, Index cols, const std::function<double(double, double)>& at) {
  return Image<double>::NullaryExpr(rows, cols,
                                    [&](Index y, Index x) { return at(double(y), double(x)); });
}

Trial<float> figure(const std::string& name, double ppd) {
  for (const MeasuredRecipe& recipe : stimuli::measured_recipes()) {
    if (recipe.name == name) return recipe.draw<float>(ppd);
  }
  throw std::logic_error(name);
}

}  // namespace

TEMPLATE_TEST_CASE("the screened Poisson solver inverts its operator", "", float, double) {
  using T = TestType;
  const auto [rows, cols] = GENERATE(Pixel{1, 9}, Pixel{13, 22}, Pixel{7, 1});
  const Image<double> u = random_image<double>(rows, cols);
  const Image<double> plain = outflow(u, [](Pixel, Pixel) { return 1.0; });
  const double error = tolerance<T>(2e-5, 1e-12);
  CHECK(max_error(screened_poisson(Image<T>((u / 9 + plain).cast<T>()), 3), u) < error);
  CHECK(max_error(screened_poisson(Image<T>((plain + 1).cast<T>()), INFINITY), u - u.mean()) <
        5 * error);
  const Image<double> gain = random_image<double>(rows, cols, 2);
  const auto mean = [&](Pixel p, Pixel q) { return (gain(p.row, p.col) + gain(q.row, q.col)) / 2; };
  CHECK(max_error(weighted_laplacian(Image<T>(u.cast<T>()), Image<T>(gain.cast<T>())),
                  -outflow(u, mean)) < error);
  CHECK_THROWS_WITH(screened_poisson(u, 0), mentions("reach"));
}

TEMPLATE_TEST_CASE("filling in solves its equation, keeps the sum and stops at edges", "", float,
                   double) {
  using T = TestType;
  const Image<double> u = random_image<double>(1, 23);
  const Image<double> guide = random_image<double>(1, 23, 2);
  const Image<double> signal =
      u + outflow(u, [&](Pixel p, Pixel q) {
        return 4 / (0.25 + std::abs(guide(0, p.col) - guide(0, q.col)) / 0.3);
      });
  const auto filled = [](const Image<double>& a, const Image<double>& b, FillOptions options) {
    return Image<double>(
        fill_in(Image<T>(a.cast<T>()), Image<T>(b.cast<T>()), options).template cast<double>());
  };
  const double error = tolerance<T>(1e-5, 1e-12);
  CHECK(max_error(filled(signal, guide, {4, 0.3}), u) < error);
  CHECK(max_error(filled(signal.transpose(), guide.transpose(), {4, 0.3}), u.transpose()) < error);

  const Image<double> noise = random_image<double>(19, 30);
  Image<double> halves = Image<double>::Zero(19, 30);
  halves.rightCols(11) = 1;
  const Image<double> flat = filled(noise + halves, halves, {2000, 1e-9});
  CHECK(flat.mean() == Approx((noise + halves).mean()).margin(error));
  CHECK((flat.leftCols(19) - noise.leftCols(19).mean()).abs().maxCoeff() < 1e-4);
}

TEST_CASE("filling in an image is the mean of its two orders of lines") {
  const Image<double> signal = random_image<double>(70, 261);
  const Image<double> guide = random_image<double>(70, 261, 2) / 20;
  const auto by_rows = [](Image<double> u, const Image<double>& levels) {
    for (Index y = 0; y < u.rows(); ++y) u.row(y) = fill_in(u.row(y), levels.row(y));
    return u;
  };
  const auto by_cols = [&](const Image<double>& u) -> Image<double> {
    return by_rows(u.transpose(), guide.transpose()).transpose();
  };
  const Image<double> both = by_cols(by_rows(signal, guide)) + by_rows(by_cols(signal), guide);
  CHECK(max_error(fill_in(signal, guide), both / 2) < 1e-12);
}

TEMPLATE_TEST_CASE("an oriented Gaussian is the direct sum of its weights", "", float, double) {
  const OrientedGaussianOptions widths =
      GENERATE(OrientedGaussianOptions{1.5, 0.8}, OrientedGaussianOptions{30, 2});
  const Volume<TestType> before = random_volume<TestType>({5, 11, 20});
  Volume<TestType> after = before;
  OrientedGaussian(widths).smooth(after);
  for (Index k = 0; k < 5; ++k) {
    const double angle = pi * double(k) / 5;
    const Image<double> direct = drawn(11, 20, [&](double row, double col) {
      const Image<double> weights = drawn(11, 20, [&](double y, double x) {
        const double a = (x - col) * std::cos(angle) + (row - y) * std::sin(angle);
        const double b = (x - col) * std::sin(angle) - (row - y) * std::cos(angle);
        return std::exp(-(std::pow(a / widths.along, 2) + std::pow(b / widths.across, 2)) / 2);
      });
      return (weights * before.plane(k).template cast<double>()).sum() /
             (2 * pi * widths.along * widths.across);
    });
    CHECK(max_error(after.plane(k), direct) < 2e-6);
  }
}

TEST_CASE("the edge lift has unit gain on a step, and the band and tuning that it states") {
  const EdgeLift lift({.frequency = 0.05, .order = 4, .tuning = 3, .smoothing = 0});
  const Image<double> step = drawn(3, 201, [](double, double x) {
    return x < 100 ? 0 : x > 100 ? 1 : 0.5;
  });
  CHECK(lift.project(lift.lift(step))(1, 100) == Approx(1).margin(0.02));

  // Stripes that rise at 30 degrees, and cross zero at the centre.
  const auto centre = [&](double frequency) {
    const Volume<double> field = lift.lift(drawn(161, 161, [&](double y, double x) {
      return std::sin(2 * pi * frequency * ((y - 80) * std::cos(pi / 6) + (x - 80) / 2));
    }));
    return Eigen::ArrayXd(field.values().col(80 * 161 + 80).square());
  };
  const Eigen::ArrayXd energy = centre(0.05);
  const Eigen::ArrayXd tuning = (3 * (Eigen::ArrayXd::LinSpaced(12, -2, 9) * pi / 6).cos()).exp();
  CHECK(max_error(energy / energy.sum(), tuning / tuning.sum()) < 1e-3);
  CHECK(std::sqrt(centre(0.1).sum() / energy.sum()) == Approx(16 * std::exp(-6)).epsilon(0.02));
}

TEMPLATE_TEST_CASE("with constant gains the model is a known linear filter", "", float, double) {
  // Without steepness the gate is a half; without crowding, contrast is 1 / floor.
  const EdgesOptions o{.ppd = 24,
                       .blur = 0.2,
                       .floor = 100,
                       .steepness = 0,
                       .reach = 0.5,
                       .crowding = 0,
                       .border = 5,
                       .spread = 0.25,
                       .barrier = 100,
                       .strength = 1};
  const double k = 2 * pi / 4;
  const Image<double> wave =
      drawn(9, 96, [&](double, double x) { return std::cos(k * (x + 0.5) / 24); });
  const double far = 0.5 * k * k / (k * k + 4);
  const double near = 5 * k * k / 100 / (1 + k * k / 16);
  const double gain = 1 + (far + near) * std::exp(-k * k * 0.02);
  const Image<TestType> image = (37 * (1 + 0.002 * wave)).cast<TestType>();
  CHECK(max_error(edges(o)(image).percept / TestType(0.002), gain * wave) < 3e-3);
}

TEST_CASE("a lone edge passes the gate, and one in line with stronger ones does not") {
  const auto gate = [](double beside) {
    const Image<double> image = drawn(65, 64, [&](double y, double x) {
      return 0.5 + (x < 32 ? -1 : 1) * (std::abs(y - 32) < 10 ? 0.1 : beside);
    });
    return edges({.ppd = 16})(image).gate(32, 32);
  };
  CHECK(gate(0.1) > 0.5);
  CHECK(gate(0.4) < 0.05);
}

TEST_CASE("the model holds at other resolutions, mirrored, turned and in other units") {
  const std::string name = GENERATE("murray-white", "murray-snake", "murray-simcon");
  const Trial<float> trial = figure(name, 32);
  const Image<float> seen = edges()(trial.image).percept;
  const double effect = target_difference(seen, trial.mask);
  CAPTURE(name);
  CHECK(max_error(edges()(trial.image.rowwise().reverse()).percept.rowwise().reverse(), seen) <
        1e-3);
  CHECK(max_error(edges()(90 * trial.image.transpose()).percept.transpose(), seen) < 1e-3);
  for (const double ppd : {8.0, 22.0, 64.0})
    CHECK(predicted_effect(edges({.ppd = ppd}), figure(name, ppd)) == Approx(effect).epsilon(0.15));

  const auto turned = [&](double angle) {
    const auto sample = [&](const Image<double>& from, double ground) {
      return drawn(384, 384, [&](double y, double x) {
        const auto row =
            Index(std::floor(128 + (y - 191.5) * std::cos(angle) - (x - 191.5) * std::sin(angle)));
        const auto col =
            Index(std::floor(128 + (y - 191.5) * std::sin(angle) + (x - 191.5) * std::cos(angle)));
        return std::min(row, col) >= 0 && std::max(row, col) < 256 ? from(row, col) : ground;
      });
    };
    return target_difference(edges()(sample(trial.image.cast<double>(), 0.5)).percept,
                             sample(trial.mask.cast<double>(), 0).cast<int>());
  };
  CHECK(turned(0.4) == Approx(turned(0)).epsilon(0.25));
}

TEST_CASE("the defaults agree with the measurements that they were fitted to") {
  const auto trials = stimuli::measured_battery<float>({.ppd = 32, .noise_samples = 2});
  const Vector<double> effects =
      predicted_effects([](double ppd) { return edges({.ppd = ppd}); }, trials, 0);
  CHECK(tally(judge(effects, trials)).right == 23);
  CHECK(correlations(effects, trials).at(0).r > 0.5);
}

TEST_CASE("another lift and other kernels fit in, and bad input is named") {
  const Trial<float> trial = figure("murray-simcon", 16);
  const GaussianKernel round({.sigma = 3, .channel_sigma = 0});
  const auto change = [&](const EdgesOptions& options) {
    const EdgeModel model(GaborLift(), round, OrientedGaussian(), options);
    return max_error(model(trial.image).percept, edges(options)(trial.image).percept);
  };
  CHECK(change({.ppd = 16}) > 0.01);
  CHECK(change({.ppd = 16, .steepness = 0, .border = 0}) == 0);  // The parts set only the gains.
  CHECK_THROWS_WITH(edges()(trial.image - 0.9F), mentions("negative"));
  CHECK_THROWS_WITH(edges({.ppd = 0.5})(trial.image.replicate(2, 1)), mentions("ppd"));
}
