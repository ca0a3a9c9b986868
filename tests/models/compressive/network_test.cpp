#include <percept/models/compressive/network.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"

using namespace percept;
using namespace support;

namespace {

LifNetwork network(const Eigen::MatrixXd& weights, LifOptions options = {}) {
  return LifNetwork(weights.sparseView(), options);
}

/// Fixed steps, with the same rule for cascades.
std::vector<std::vector<double>> fine_steps(const Eigen::MatrixXd& weights,
                                            const Eigen::VectorXd& drive, Eigen::VectorXd v,
                                            double duration) {
  constexpr double dt = 2e-5;
  std::vector<std::vector<double>> trains(std::size_t(v.size()));
  for (Index step = 1; double(step) * dt <= duration; ++step) {
    v += dt / 20 * (drive - v);
    if (v.maxCoeff() < 1) continue;
    Eigen::ArrayXd fired = Eigen::ArrayXd::Zero(v.size());
    for (Eigen::ArrayXd wave; (wave = (v.array() >= 1).cast<double>() * (1 - fired)).sum() > 0;
         fired += wave)
      v += weights * wave.matrix();
    for (Index i = 0; i < v.size(); ++i) {
      if (fired[i] == 0) continue;
      v[i] = 0;
      trains[std::size_t(i)].push_back(double(step) * dt);
    }
  }
  return trains;
}

}  // namespace

TEST_CASE("a lone neuron has the closed-form period, for any duration") {
  const Eigen::VectorXd drive{{1, 2, 5, -3}};
  const auto lone = network(Eigen::MatrixXd::Zero(4, 4));
  const Activity activity = lone.run(drive, 0 * drive);
  CHECK(activity.counts == Eigen::VectorXd{{0, 14, 44, 0}});
  CHECK(activity.trains()[2].back() == Approx(44 * 20 * std::log(1.25)).epsilon(1e-12));
  CHECK(lone.estimate_drive(activity, Readout::intervals)[1] == Approx(2).epsilon(1e-12));
  CHECK(activity.voltages[3] == Approx(-3 * (1 - std::exp(-10))));
  const Activity long_run =
      network(Eigen::MatrixXd::Zero(4, 4), {.duration = 1e5}).run(drive, 0 * drive);
  CHECK(long_run.counts == Eigen::VectorXd{{0, 7213, 22407, 0}});
  CHECK(network(Eigen::MatrixXd::Zero(4, 4), {.duration = 1e15})
            .run(drive / 5, Eigen::VectorXd::Unit(4, 1))
            .counts.sum() == 1);
}

TEST_CASE("cascades and ties fire each neuron once") {
  const Eigen::MatrixXd mutual{{0, 0.6}, {0.6, 0}};
  const Activity cascade = network(mutual).run(Eigen::Vector2d(2, 0.9), Eigen::Vector2d(0, 0.9));
  CHECK(cascade.counts == Eigen::Vector2d(14, 14));
  CHECK(cascade.intervals[1] == Approx(13.863).margin(1e-3));
  const double weight = GENERATE(5.0, -5.0);
  CHECK(network(weight * mutual).run(Eigen::Vector2d(2, 2), Eigen::Vector2d(0, 0)).counts ==
        Eigen::Vector2d(14, 14));
}

TEST_CASE("the network agrees with a fine-step integrator") {
  const auto seed = std::uint64_t(GENERATE(1, 2, 3));
  const Eigen::MatrixXd weights = (0.5 * random_image<double>(12, 12, seed) - 0.2) *
                                  (random_image<double>(12, 12, seed + 9) < 0.4).cast<double>();
  const Eigen::VectorXd drive = 0.5 + 3 * random_image<double>(12, 1, seed + 20);
  const Eigen::VectorXd start = random_image<double>(12, 1, seed + 30);
  const auto exact = network(weights, {.duration = 60}).run(drive, start).trains();
  const auto stepped = fine_steps(weights, drive, start, 60);
  for (std::size_t i = 0; i < exact.size(); ++i) {
    REQUIRE(exact[i].size() == stepped[i].size());
    for (std::size_t k = 0; k < exact[i].size(); ++k)
      CHECK(exact[i][k] == Approx(stepped[i][k]).margin(5e-3));
  }
}

TEST_CASE("runaway activity ends in an error") {
  const Eigen::VectorXd drive = Eigen::VectorXd::Constant(3, GENERATE(1e4, 1e30));
  CHECK_THROWS_WITH(network(Eigen::MatrixXd::Ones(3, 3)).run(drive, 0 * drive),
                    mentions("runaway"));
}

TEST_CASE("fields and connections have the stated statistics") {
  const auto per_field = [](const SparseMatrix<double>& f) {
    return double(f.nonZeros()) / double(f.rows());
  };
  const auto local = LocalFields().matrix<double>(100, 100);
  CHECK(local.rows() == 1000);
  CHECK(per_field(local) == Approx(29).margin(2));
  CHECK(per_field(UniformFields().matrix<double>(80, 125)) == Approx(30).margin(1));
  // E exp(2 s z) = exp(2 s^2), and the area goes with the square of the size.
  CHECK(per_field(LocalFields({.size = log_normal_sizes(0.4)}).matrix<double>(300, 300)) ==
        Approx(29.5 * std::exp(0.32)).epsilon(0.04));
  const auto on = LocalFields({.radius = 1}).matrix<double>(60, 90);
  CHECK(double((on.coeffs() == 1).count()) / 540 ==
        Approx(0.9 * (1 + 4 * std::exp(-0.5 / 5.29))).epsilon(0.05));
  CHECK(on.coeffs().minCoeff() == -0.25);
  CHECK(SparseMatrix<double>(on + LocalFields({.radius = 1, .off_share = 1}).matrix<double>(60, 90))
            .norm() == 0);
  const auto recurrent = random_connections(500, 0.05, 3, 1);
  CHECK(per_field(recurrent) == Approx(25).margin(1));
  CHECK(recurrent.sum() == Approx(3));
  CHECK(recurrent.diagonal().isZero(0));
  CHECK(random_connections(4, 1, 1, 1).nonZeros() == 12);
}
