#include <percept/models/compressive/network.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"

using namespace percept;
using namespace support;

namespace {

LifNetwork unconnected(Index size, LifOptions options = {}) {
  return LifNetwork(Eigen::SparseMatrix<double>(size, size), options);
}

Vector<double> all_at(Index size, double value) { return Vector<double>::Constant(size, value); }

bool same_spikes(const std::vector<Spike>& a, const std::vector<Spike>& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](const Spike& s, const Spike& t) {
    return s.time == t.time && s.neuron == t.neuron;
  });
}

}  // namespace

TEST_CASE("any partition of a run gives the same spikes and traces, to the last bit") {
  const auto [refractory, delay, varied, rate, level] =
      GENERATE(table<double, double, bool, double, double>({{0, 0, false, 0, 3},
                                                            {2, 1.5, false, 0, 3},
                                                            {1, 0, true, 0.5, 3},
                                                            {2, 3, true, 0.05, 0}}));
  CAPTURE(refractory, delay, varied, rate);
  constexpr Index size = 90;
  const Eigen::MatrixXd weights = (0.5 * random_image<double>(size, size) - 0.25) *
                                  (random_image<double>(size, size, 2) < 0.2).cast<double>();
  const Eigen::MatrixXd delays = delay * random_image<double>(size, size, 3);
  LifNetwork network(weights.sparseView(), delays.sparseView(), {.refractory = refractory});
  if (varied) {
    network = network.with_neurons({.tau = 5 + 30 * random_image<double>(size, 1, 4),
                                    .threshold = 0.5 + random_image<double>(size, 1, 5)});
  }
  const Vector<double> drive = level * random_image<double>(size, 1, 6);
  Firing whole = network.start(random_image<double>(size, 1, 7));
  whole.set_poisson({{all_at(size, rate), 0.6}}, 1);
  Firing parts = whole;
  parts.watch(Vector<double>::LinSpaced(17, 0, 128), {3, 1});
  const Activity all = whole.advance_steps({{0, drive}, {64, drive.reverse()}}, 128);
  REQUIRE(all.spikes.size() > 100);

  Random random(8);
  std::vector<Spike> spikes;
  Activity part;
  Index samples = 0;
  while (parts.time() < 128) {
    const double left = 64 - std::fmod(parts.time(), 64);
    const Vector<double> now = parts.time() < 64 ? drive : drive.reverse();
    part = parts.advance(now, std::min(double(random.below(40)) / 16, left));
    spikes.insert(spikes.end(), part.spikes.begin(), part.spikes.end());
    samples += part.traces.rows();
    parts = Firing(parts);
  }
  CHECK(same_spikes(spikes, all.spikes));
  CHECK(part.voltages == all.voltages);
  CHECK(samples == 17);
  CHECK(part.traces(part.traces.rows() - 1, 0) == all.voltages[3]);
}

TEST_CASE("a stretch includes its first instant and not its last") {
  const Eigen::MatrixXd ring{{0, 1.5}, {1.5, 0}};
  Firing firing = LifNetwork(ring.sparseView(), {.delay = 2}).start(Eigen::Vector2d(1, 0));
  CHECK(firing.advance(all_at(2, 0), 0).counts.sum() == 0);
  CHECK(firing.advance(all_at(2, 0), 2).counts == Eigen::Vector2d(1, 0));
  const auto [spikes, counts, rates, intervals, voltages] = firing.advance(all_at(2, 0), 2);
  CHECK(rates == Eigen::Vector2d(0, 0.5));
  CHECK(spikes.at(0).time == 2);
}

TEST_CASE("traces, periods and readouts follow each neuron's closed form") {
  const Eigen::Array3d tau(4, 20, 900);
  const Eigen::Array3d threshold(15, 0.5, 2);
  const Eigen::Array3d drive(20, 0.3, 60);
  const LifNetwork lone = unconnected(3, {.refractory = 1}).with_neurons({tau, threshold});
  Firing firing = lone.start(all_at(3, 0));
  firing.watch(Vector<double>::LinSpaced(143, 0, 100));
  const Activity activity = firing.advance(drive, 100);
  REQUIRE(activity.traces.rows() == 143);
  double worst = 0;
  for (Index i = 0; i < 3; ++i) {
    const double rise = i == 1 ? 1e9 : -tau[i] * std::log(1 - threshold[i] / drive[i]);
    for (Index k = 0; k < 143; ++k) {
      const double since = std::fmod(activity.trace_times[k], rise + 1);
      const double expected = since < rise ? -drive[i] * std::expm1(-since / tau[i]) : 0;
      worst = std::max(worst, std::abs(activity.traces(k, i) - expected));
    }
    if (i != 1) CHECK(lone.estimate_drive(activity, Readout::intervals)[i] == Approx(drive[i]));
  }
  CHECK(worst < 1e-10);
}

TEST_CASE("a watched time is reached by stretches whose sum rounds short of it") {
  Firing firing = unconnected(1).start(all_at(1, 0.5));
  firing.watch(all_at(1, 0.8));
  firing.advance(all_at(1, 0), 0.7);
  CHECK(firing.advance(all_at(1, 0), 0.1).traces.size() == 1);
}

TEST_CASE("Poisson input has its rates, and gives the voltages of Campbell's theorem") {
  constexpr Index size = 2000;
  Vector<double> rates = all_at(size, 1);
  rates.head(size / 2).setConstant(0.25);
  rates[0] = 0;
  const auto after = [&](const std::vector<PoissonInput>& inputs, std::uint64_t seed) {
    Firing firing = unconnected(size, {.tau = 4}).start(all_at(size, 0));
    firing.advance(all_at(size, 0), 5);
    firing.set_poisson(inputs, seed);
    return firing.advance(all_at(size, 0), 30);
  };
  // The bounds are four standard errors.
  const Eigen::ArrayXd counts = after({{rates, 1.5}}, 1).counts;
  CHECK(counts[0] == 0);
  CHECK(counts.head(size / 2).mean() == Approx(7.5).margin(0.35));
  CHECK(counts.tail(size / 2).mean() == Approx(30).margin(0.7));
  CHECK((counts.tail(size / 2) - 30).square().mean() == Approx(30).epsilon(0.18));
  CHECK((after({{rates, 1.5}}, 2).counts.array() != counts).any());

  const Eigen::ArrayXd v = after({{all_at(size, 1), 0.02}, {all_at(size, 0.5), -0.03}}, 1).voltages;
  const double variance = 2 * (0.02 * 0.02 + 0.5 * 0.03 * 0.03);
  CHECK(v.mean() == Approx(4 * (0.02 - 0.015)).margin(4 * std::sqrt(variance / size)));
  CHECK((v - v.mean()).square().mean() == Approx(variance).epsilon(0.14));
}

TEST_CASE("thousands of neurons that are nearly in step fire in order") {
  const Vector<double> drive = 2 + 1e-7 * random_image<double>(3000, 1);
  const Activity activity = unconnected(3000, {.duration = 30}).run(drive, 0 * drive);
  CHECK(activity.counts == all_at(3000, 2));
  CHECK(max_error(activity.intervals, -20 * (1 - 1 / drive.array()).log()) < 1e-11);
  CHECK(std::is_sorted(activity.spikes.begin(), activity.spikes.end(),
                       [](const Spike& a, const Spike& b) { return a.time < b.time; }));
}

TEST_CASE("a run names bad input, survives being cancelled, and stays failed after a runaway") {
  const LifNetwork pair = unconnected(2);
  Firing firing = pair.start(all_at(2, 0));
  CHECK_THROWS_WITH(pair.with_neurons({.tau = all_at(2, 0)}), mentions("tau"));
  CHECK_THROWS_WITH(pair.with_neurons({.threshold = all_at(3, 1)}), mentions("threshold"));
  CHECK_THROWS_WITH(firing.advance(all_at(2, 2), -1), mentions("milliseconds"));
  CHECK_THROWS_WITH(firing.watch(Eigen::Vector2d(2, 1)), mentions("time to watch"));
  CHECK_THROWS_WITH(firing.watch(all_at(1, 1), {2}), mentions("neuron"));
  CHECK_THROWS_WITH(firing.set_poisson({{all_at(2, -1), 1}}), mentions("rates"));
  CHECK_THROWS_AS(firing.advance(all_at(2, 2), 200, [](const Status& s) { return s.done < 50; }),
                  Cancelled);
  CHECK(max_error(firing.advance(all_at(2, 2), 200 - firing.time()).voltages,
                  pair.run(all_at(2, 2), all_at(2, 0)).voltages) < 1e-12);
  CHECK_THROWS_WITH(firing.advance(all_at(2, 1e9), 1), mentions("runaway"));
  CHECK_THROWS_WITH(firing.advance(all_at(2, 0), 1), mentions("runaway"));
}
