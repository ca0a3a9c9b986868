#include <percept/models/predictive.hpp>
#include <percept/models/predictive/storage.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"
#include "support/folder.hpp"

using namespace percept;
using namespace support;

namespace {

/// Three levels on an oblong patch, with overlapping tiles and unequal variances at every level.
Architecture odd_architecture(std::size_t levels = 3) {
  Architecture a{{7, 9},
                 {{{3, 5}, {2, 2}, {6, 2, 0.2, 0.3, 1}},
                  {{2, 2}, {1, 1}, {19, 3, 0.1, 0.3, 1.5}, 5},
                  {{2, 1}, {1, 1}, {4, 4, 0.3, 0.3, 2}, 2}}};
  a.levels.resize(levels);
  return a;
}

/// A user's prior: log cosh.
struct SoftPrior {
  static double value(double z) { return std::log(std::cosh(z)); }
  static double gradient(double z) { return std::tanh(z); }
  static double curvature() { return 1; }
};

}  // namespace

TEMPLATE_TEST_CASE("the dynamics descend the energy, and the solver finds their rest", "",
                   CauchyPrior, GaussianPrior, SoftPrior) {
  const Hierarchy<double, TestType> net(odd_architecture(GENERATE(1U, 2U, 3U)), 4);
  const Image<double> patches = 3 * random_image<double>(2, 63) - 1.5;
  const Image<double> visibility = (2 * random_image<double>(7, 9, 2) - 0.5).max(0).min(1);
  Responses<double> z = infer(net, patches, visibility, {.max_iterations = 1}).responses;
  for (auto& level : z) level += random_image<double>(level.rows(), level.cols());

  const Responses<double> rates = response_rates(net, patches, z, visibility);
  const std::array<double, 3> weights{1, 3.0 / 5, 3.0 / 5 * 4 / 2};
  for (std::size_t l = 0; l < z.size(); ++l) {
    for (Index i = 0; i < z[l].size(); i += 5) {
      const auto at = [&](double step) {
        Responses<double> moved = z;
        moved[l](i) += step;
        return energy(net, patches, moved, visibility);
      };
      CHECK((at(1e-5) - at(-1e-5)) / 2e-5 == Approx(-2 * weights[l] * rates[l](i)).margin(1e-7));
    }
  }

  const auto fast = infer(net, patches, visibility, {.max_iterations = 5000, .tolerance = 1e-11});
  const auto slow = infer_by_dynamics(net, patches, visibility,
                                      {.dt = 0.2, .max_steps = 50000, .tolerance = 1e-10});
  CHECK(fast.converged);
  for (std::size_t l = 0; l < z.size(); ++l)
    CHECK(max_error(fast.responses[l], slow.responses[l]) < 1e-5);
  const auto after = [&](Index steps) {
    return energy(net, patches, infer(net, patches, visibility, {steps, 0}).responses, visibility);
  };
  for (Index steps = 1; steps < 6; ++steps) CHECK(after(steps + 1) <= after(steps) + 1e-12);
}

TEMPLATE_TEST_CASE("hidden pixels have no effect, and -x gives -r", "", float, double) {
  using T = TestType;
  const bool raw = GENERATE(false, true);
  const PredictiveOptions options{.blind_spot = Pixel{5, 20}, .blind_size = 3, .raw = raw};
  const PredictiveCoding model(Hierarchy<T>(odd_architecture()), options);
  const auto image = random_image<T>(16, 23);
  const auto seen = model(image);
  CHECK((seen.visibility.block(4, 19, 3, 3) == 0).all());
  CHECK(max_error(model(image + 7 * (1 - seen.visibility)).percept, seen.percept) == 0);
  CHECK(max_error(model(-image).percept, -seen.percept) < tolerance<T>(1e-5, 1e-12));
  CHECK_THROWS_WITH(model(image.topRows(6)), mentions("at least 7 x 9"));
}

TEST_CASE("a learning step is the printed rule") {
  const Index units = GENERATE(3, 21, 70);
  PeModule<double> module(13, {.units = units}, Random(1));
  const Image<double> x = 8 * random_image<double>(GENERATE(4, 23), 13) - 4;
  const Eigen::MatrixXd u = module.weights();
  const Eigen::MatrixXd r = module.encode(x, 10);
  Eigen::MatrixXd plain =
      u +
      ((x.matrix().transpose() - u * r.transpose()) * r / (3.0 * double(x.rows())) - 0.0025 * u);
  for (Index i = 0; i < units; ++i)
    plain.col(i) = plain.col(i).normalized() *
                   std::max(0.3, 0.3 * std::pow(r.col(i).array().square().mean(), 0.02));
  module.learn(x);
  CHECK(max_error(module.weights(), plain) < 1e-12);
  module.learn(0 * x);
  CHECK(module.gains().minCoeff() >= 0.3);
}

TEST_CASE("whitening scales a cosine by its gain, and patches are normalised") {
  Image<double> spectrum = Image<double>::Zero(50, 80);
  spectrum(10, 0) = spectrum(0, 48) = 1;
  const Image<double> white = whiten(Dct().synthesize(spectrum));
  const auto gain = [](double f) { return f * std::exp(-std::pow(f * 512 / 200, 4)); };
  CHECK(Dct().analyze(white)(10, 0) / Dct().analyze(white)(0, 48) == Approx(gain(0.1) / gain(0.3)));
  CHECK(white.square().mean() == Approx(1));
  Random random(1);
  const Image<double> batch = PatchSource<double>({random_image<double>(46, 60)}).sample(5, random);
  CHECK(batch.row(3).mean() == Approx(0).margin(1e-15));
  CHECK(batch.row(3).square().mean() == Approx(0.1));
  CHECK_THROWS_WITH(PatchSource<double>({random_image<double>(45, 60)}), mentions("46 x 46"));
  CHECK_THROWS_WITH(PatchSource<double>({Image<double>::Ones(50, 50)}), mentions("constant"));
  CHECK_THROWS_WITH(Hierarchy<float>({{31, 30}, {LevelOptions{}}}),
                    mentions("do not end at the edge"));
}

TEST_CASE("an interrupted training resumes to the same file") {
  const Folder folder;
  const PatchSource<float> source({random_image<float>(40, 50)}, {7, 9});
  const auto run = [&](const std::string& name, std::uint64_t seed, Index stop) {
    Hierarchy<float> net(odd_architecture());
    return io::train_to_file(folder / name, net, source,
                             {.batches = 90, .batch_size = 12, .seed = seed},
                             [=](const Status& s) { return s.done != stop; });
  };
  CHECK(run("whole", 1, -1) == 0);
  CHECK_THROWS_AS(run("parts", 1, 130), Cancelled);
  CHECK_THROWS_WITH(run("parts", 2, -1), mentions("other images or settings"));
  CHECK(run("parts", 1, -1) == 100);
  CHECK(io::read_file(folder / "parts") == io::read_file(folder / "whole"));
  CHECK(folder.count() == 2);
}

TEST_CASE("a stored network comes back whole, or is refused") {
  const std::string bytes =
      io::encode_network(Hierarchy<double>({{3, 3}, {{{2, 3}, {1, 1}, {.units = 2}}}}));
  CHECK(io::encode_network(io::decode_network<double>(bytes)) == bytes);
  CHECK_THROWS_WITH(io::decode_network<double>(bytes, GaussianPrior{}), mentions("another prior"));
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    CHECK_THROWS_AS(io::decode_network<double>(bytes.substr(0, i)), io::FormatError);
    std::string damaged = bytes;
    damaged[i] ^= 0x10;
    std::string again = bytes;
    try {
      again = io::encode_network(io::decode_network<double>(damaged));
    } catch (const io::FormatError&) {  // Refusing is right; only a changed network would be wrong.
    }
    CHECK(again == bytes);
  }
}
