#include <percept/models/predictive.hpp>
#include <percept/models/predictive/default_network.hpp>
#include <percept/models/predictive/storage.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"
#include "support/folder.hpp"
#include "support/photographs.hpp"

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

/// Its pull grows faster than z, so no parabola through z bounds it.
struct StiffeningPrior {
  static double value(double z) { return z * z - std::log(std::cosh(z)); }
  static double gradient(double z) { return 2 * z - std::tanh(z); }
  static double curvature() { return 2; }
};

template <class T, class P>
double module_energy(const PeModule<T, P>& module, const P& prior, const Image<T>& x,
                     const Image<T>& r) {
  const Eigen::MatrixXd errors = x.matrix().template cast<double>() -
                                 r.matrix().template cast<double>() *
                                     module.weights().matrix().transpose().template cast<double>();
  double total = errors.squaredNorm() / module.options().variance;
  for (Index i = 0; i < r.size(); ++i) total += module.options().alpha * prior.value(double(r(i)));
  return total;
}

template <class T, class P>
void check_sweeps(const P& prior, Index units, Index samples) {
  const PeModule<T, P> module(41, {.units = units}, Random(2), prior);
  const Image<T> x = 4 * random_image<T>(samples, 41) - 2;
  const auto after = [&](Index iterations, Settling settling) {
    return module_energy(module, prior, x, module.encode(x, iterations, settling));
  };
  for (Index n = 1; n < 12; ++n)
    CHECK(after(n + 1, Settling::sweeps) <= after(n, Settling::sweeps) * (1 + 1e-6));
  CHECK(after(10, Settling::sweeps) < 1.002 * after(10, Settling::steps));
  CHECK(after(1, Settling::sweeps) != after(1, Settling::steps));  // It did sweep.

  // At rest the error's pull on each unit balances the prior's.
  const Image<T> r = module.encode(x, 200, Settling::sweeps);
  const Image<T> driven = (x - module.predict(r)).matrix() * module.weights().matrix() / 3;
  CHECK(max_error(driven, r.unaryExpr([&](T z) { return T(0.025 * prior.gradient(z)); })) <
        tolerance<T>(1e-5, 1e-10));
  CHECK((module.encode(0 * x, 10, Settling::sweeps) == 0).all());
}

}  // namespace

TEST_CASE("sweeps lower the energy to its rest, under any prior") {
  const Index units = GENERATE(1, 11, 22);
  const Index samples = GENERATE(3, 37);
  check_sweeps<float>(CauchyPrior(), units, samples);
  check_sweeps<double>(CauchyPrior{0.3}, units, samples);
  check_sweeps<double>(SoftPrior(), units, samples);
  CHECK(detail::favours_sparseness<double>(SoftPrior()));
  CHECK(!detail::favours_sparseness<double>(StiffeningPrior()));
  CHECK(!detail::favours_sparseness<double>(GaussianPrior()));
}

TEST_CASE("on the default network, sweeps reach the energy of ten steps") {
  const Hierarchy<float> net = default_network();
  CHECK(io::encode_network(net) == io::read_file(PERCEPT_DATA_DIR "/network.npz"));
  CHECK(max_error(default_network<double>().module(1, 0).weights(),
                  net.module(1, 0).weights().cast<double>()) == 0);
  Image<float> below =
      training_batch(net, PatchSource<float>({photograph("pagoda").cast<float>()}), {}, 0);
  for (const Index l : {0, 1}) {
    const PeModule<float>& module = net.module(l, 0);
    const Image<float> x = net.tiling(l).gather(below, 0);
    CHECK(module_energy(module, {}, x, module.encode(x, 10, Settling::sweeps)) <
          1.0003 * module_energy(module, {}, x, module.encode(x, 10)));
    below = net.encode(l, below);
    CHECK(max_error(below.leftCols(module.options().units), module.encode(x)) == 0);
  }
}

TEMPLATE_TEST_CASE("the dense products are Eigen's", "", float, double) {
  using T = TestType;
  const Image<T> a = random_image<T>(GENERATE(5, 131), GENERATE(3, 16, 33, 101));
  const Image<T> b = random_image<T>(a.rows(), 139, 2);
  CHECK(max_error(detail::gram(a), a.matrix().transpose() * a.matrix()) <
        tolerance<T>(1e-4, 1e-12));
  CHECK(max_error(detail::multiply(detail::transposed(a), b), a.matrix().transpose() * b.matrix()) <
        tolerance<T>(1e-4, 1e-12));
}

TEST_CASE("a tiling hands each module its tile, and scatters by the adjoint") {
  const Tiling tiling({5, 7}, 3, {.tile = {3, 3}, .stride = {2, 2}});
  const Image<double> below = random_image<double>(2, 105);
  const Image<double> inputs = tiling.gather(below, 4);
  CHECK(tiling.modules() == 6);
  CHECK(max_error(inputs.row(1).reshaped<Eigen::RowMajor>(3, 9),
                  below.row(1).reshaped<Eigen::RowMajor>(5, 21).block(2, 6, 3, 9)) == 0);
  const Image<double> tile = random_image<double>(2, 27, 2);
  Image<double> back = Image<double>::Zero(2, 105);
  tiling.scatter_add(tile, 4, back);
  CHECK((back * below).sum() == Approx((tile * inputs).sum()));
  CHECK_THROWS_WITH(tiling.gather(below, 6), mentions("module"));
  CHECK_THROWS_WITH(tiling.gather(tile, 0), mentions("columns"));
  CHECK_THROWS_WITH(tiling.scatter_add(below, 0, back), mentions("tile"));
  static_assert(std::same_as<detail::Tiling, Tiling>);
}

TEST_CASE("a prior's scale is a change of units") {
  // With responses in units of s, the weights are s times as long, and the prior has a scale of 1.
  const double s = 0.2;
  const PeModule<double> scaled(13, {.units = 9, .alpha = 0.05 / (s * s), .gain = 0.3 / s},
                                Random(1), {s});
  const PeModule<double> plain(13, {.units = 9}, Random(1));
  const Image<double> x = 4 * random_image<double>(5, 13) - 2;
  CHECK(max_error(scaled.encode(x), s * plain.encode(x)) < 1e-12);
  CHECK(CauchyPrior{s}.value(0.7) == Approx(s * s * CauchyPrior().value(0.7 / s)));
  CHECK(CauchyPrior::curvature() == 2);
  CHECK_THROWS_WITH(PeModule<double>(3, {}, Random(1), {0}), mentions("scale"));
}

TEST_CASE("a scaled network is stored in version 2, with its scale and its contrast") {
  const auto net = thesis_network(PredictivePreset::scaled, 0, 2, 3);
  const std::string bytes = io::encode_network(net);
  CHECK(io::NpzReader(bytes).array("format_version")(0) == 2);
  const auto back = io::decode_network(bytes);
  CHECK(back.prior().scale == std::sqrt(0.05));
  CHECK(back.architecture().contrast == PatchContrast{0.2, false});
  CHECK(io::encode_network(back) == bytes);
  CHECK_THROWS_WITH(io::decode_network(bytes, CauchyPrior{0.5}), mentions("another prior"));

  // Its patches keep the contrast that they have in their image.
  Image<float> image = random_image<float>(60, 200) - 0.5F;
  image.leftCols(100) *= 0.2F;
  const PatchSource<float> source({image}, {30, 30}, Whitening::done);
  const Image<float> variances =
      training_batch(net, source, {.batch_size = 400}, 0).square().rowwise().mean();
  CHECK(variances.mean() == Approx(0.2).margin(0.03));
  CHECK(variances.maxCoeff() > 20 * variances.minCoeff());
}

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
  const Eigen::MatrixXd r = module.encode(x, 10, Settling::sweeps);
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
  const auto run = [&](const std::string& name, std::uint64_t seed, Index stop,
                       Settling settling = Settling::sweeps) {
    Hierarchy<float> net(odd_architecture(), 0, {0.5});
    return io::train_to_file(
        folder / name, net, source,
        {.batches = 90, .batch_size = 12, .learning = {.settling = settling}, .seed = seed},
        [=](const Status& s) { return s.done != stop; });
  };
  CHECK(run("whole", 1, -1) == 0);
  CHECK_THROWS_AS(run("parts", 1, 130), Cancelled);
  CHECK_THROWS_WITH(run("parts", 2, -1), mentions("other images or settings"));
  CHECK(run("parts", 1, -1) == 100);
  CHECK(io::read_file(folder / "parts") == io::read_file(folder / "whole"));
  CHECK(folder.count() == 2);

  // One that began with steps ends with them.
  run("steps", 1, -1, Settling::steps);
  CHECK_THROWS_AS(run("parts", 1, 130, Settling::steps), Cancelled);
  CHECK(run("parts", 1, -1) == 100);
  CHECK(io::read_file(folder / "parts") == io::read_file(folder / "steps"));
  CHECK(io::read_file(folder / "parts") != io::read_file(folder / "whole"));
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
