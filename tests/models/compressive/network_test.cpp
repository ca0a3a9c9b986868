#include <map>
#include <percept/fast/spiking/pulse_queue.hpp>
#include <percept/models/compressive/network.hpp>
#include <set>

#include "support/arrays.hpp"
#include "support/catch.hpp"

using namespace percept;
using namespace support;

namespace {

LifNetwork network(const Eigen::MatrixXd& weights, LifOptions options = {}) {
  return LifNetwork(weights.sparseView(), options);
}

using Trains = std::vector<std::vector<double>>;

/// 60 ms in fixed steps, with the same rule for cascades.
Trains fine_steps(const Eigen::MatrixXd& weights, const std::vector<DriveStep>& steps,
                  Eigen::VectorXd v, double refractory, const Eigen::MatrixXd& delays,
                  const NeuronValues& own = {}) {
  constexpr double dt = 2e-5;
  const Eigen::VectorXd ones = Eigen::VectorXd::Ones(v.size());
  const Eigen::ArrayXd pace = dt / (own.tau.size() > 0 ? own.tau : 20 * ones).array();
  const Eigen::ArrayXd threshold = own.threshold.size() > 0 ? own.threshold : ones;
  Trains trains(std::size_t(v.size()));
  std::multimap<double, std::pair<Index, double>> pulses;
  const Eigen::MatrixXd prompt = (delays.array() == 0).select(weights, 0);
  Eigen::ArrayXd wakes = Eigen::ArrayXd::Zero(v.size());
  auto drive = steps.begin();
  for (Index step = 1; double(step) * dt <= 60; ++step) {
    const double time = double(step) * dt;
    if (drive + 1 != steps.end() && drive[1].time < time) ++drive;
    v.array() += pace * (drive->drive - v).array();
    for (; !pulses.empty() && pulses.begin()->first <= time; pulses.erase(pulses.begin()))
      v[pulses.begin()->second.first] += pulses.begin()->second.second;
    if (refractory > 0) v = (wakes > time).select(0, v);
    if ((v.array() < threshold).all()) continue;
    Eigen::ArrayXd fired = Eigen::ArrayXd::Zero(v.size());
    for (Eigen::ArrayXd wave;
         (wave = (v.array() >= threshold && wakes <= time).cast<double>() * (1 - fired)).sum() > 0;
         fired += wave)
      v += prompt * wave.matrix();
    for (Index i = 0; i < v.size(); ++i) {
      if (fired[i] == 0) continue;
      v[i] = 0;
      wakes[i] = time + refractory;
      trains[std::size_t(i)].push_back(time);
      for (Index j = 0; j < v.size(); ++j) {
        if (delays(j, i) > 0) pulses.insert({time + delays(j, i), {j, weights(j, i)}});
      }
    }
  }
  return trains;
}

void require_same(const Trains& exact, const Trains& stepped) {
  for (std::size_t i = 0; i < exact.size(); ++i) {
    REQUIRE(exact[i].size() == stepped[i].size());
    for (std::size_t k = 0; k < exact[i].size(); ++k)
      CHECK(exact[i][k] == Approx(stepped[i][k]).margin(5e-3));
  }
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
  require_same(network(weights, {.duration = 60}).run(drive, start).trains(),
               fine_steps(weights, {{0, drive}}, start, 0, 0 * weights));
}

TEST_CASE("in a large network, each separate group fires as it does alone") {
  constexpr Index group = 12;
  constexpr Index groups = 700;
  const bool equal = GENERATE(false, true);
  const LifOptions options{.duration = 40, .refractory = GENERATE(0.0, 1.5)};
  const Eigen::MatrixXd weights = (random_image<double>(group, group, 1) < 0.4).cast<double>() *
                                  (0.1 - (equal ? 0 : 0.2) * random_image<double>(group, group, 2));
  Eigen::SparseMatrix<double> all(group * groups, group * groups);
  all.reserve(Eigen::VectorXi::Constant(all.cols(), group));
  for (Index i = 0; i < all.cols(); ++i) {
    for (Index j = 0; j < group; ++j) all.insert(i - i % group + j, i) = weights(j, i % group);
  }
  const Eigen::VectorXd drive = 0.5 + 3 * random_image<double>(all.cols(), 1, 3);
  const Eigen::VectorXd start = random_image<double>(all.cols(), 1, 4);
  const Activity whole = LifNetwork(all, options).run(drive, start);
  CHECK(std::is_sorted(whole.spikes.begin(), whole.spikes.end(),
                       [](const Spike& a, const Spike& b) { return a.time < b.time; }));
  double worst = 0;
  for (Index first = 0; first < all.cols(); first += group) {
    const Activity alone =
        network(weights, options).run(drive.segment(first, group), start.segment(first, group));
    REQUIRE(alone.counts == whole.counts.segment(first, group));
    worst = std::max(worst, max_error(alone.voltages, whole.voltages.segment(first, group)));
  }
  CHECK(worst < 1e-9);
}

TEST_CASE("a refractory period adds to the period, and the readouts take it off") {
  const Eigen::VectorXd drive{{2, 5, 0.5}};
  const auto lone = network(Eigen::MatrixXd::Zero(3, 3), {.duration = 2000, .refractory = 3});
  const Activity activity = lone.run(drive, 0 * drive);
  CHECK(activity.intervals[0] == Approx(20 * std::log(2) + 3).epsilon(1e-12));
  CHECK(activity.trains()[1][99] == Approx(100 * 20 * std::log(1.25) + 99 * 3).epsilon(1e-12));
  CHECK(lone.estimate_drive(activity, Readout::intervals)[1] == Approx(5).epsilon(1e-10));
  CHECK(lone.estimate_drive(activity)[1] == Approx(5).epsilon(0.01));
  CHECK(lone.estimate_drive(activity)[2] == 0.5);
  CHECK(lone.estimate_drive(activity, Readout::rectified)[2] == 0);
  CHECK(
      network(Eigen::MatrixXd::Zero(3, 3), {.refractory = 1e6}).run(drive, 0 * drive).voltages[0] ==
      0);
}

TEST_CASE("a long refractory period does not bias the rates' readout") {
  const Eigen::VectorXd drive = Eigen::VectorXd::LinSpaced(5, 8, 16);
  const auto lone = network(Eigen::MatrixXd::Zero(5, 5), {.refractory = 10});
  CHECK((lone.estimate_drive(lone.run(drive, drive / 17)) - drive).cwiseAbs().maxCoeff() < 0.02);
}

TEST_CASE("a pulse goes round a silent ring, however slowly") {
  const double delay = GENERATE(0.7, 1e7);
  const Eigen::MatrixXd ring{{0, 0, 1.5}, {1.5, 0, 0}, {0, 1.5, 0}};
  const auto spikes = [&](double refractory) {
    return network(ring, {.duration = 10.5 * delay, .refractory = refractory, .delay = delay})
        .run(Eigen::Vector3d::Zero(), Eigen::Vector3d(1, 0, 0))
        .spikes;
  };
  const auto round = spikes(2.9 * delay);
  REQUIRE(round.size() == 11);
  CHECK(round.back().neuron == 1);
  CHECK(round.back().time == Approx(10 * delay).epsilon(1e-12));
  CHECK(spikes(3.1 * delay).size() == 3);
}

TEST_CASE("a pulse that lands as the refractory period ends is felt") {
  const Eigen::MatrixXd mutual{{0, 1.5}, {1.5, 0}};
  CHECK(network(mutual, {.duration = 20.5, .refractory = 2, .delay = 2})
            .run(Eigen::Vector2d::Zero(), Eigen::Vector2d::Ones())
            .counts == Eigen::Vector2d(11, 11));
}

TEST_CASE("pulses that just reach the threshold fire, and those that just miss it do not") {
  const double drive = GENERATE(-7.0, 0.0, 0.1, 0.3, 0.5, 0.7, 0.9, 1.0, 1.001);
  const auto counts = [&](const std::vector<double>& parts) {
    std::vector<Synapse> mutual;
    for (const double part : parts) mutual.insert(mutual.end(), {{0, 1, part}, {1, 0, part}});
    return LifNetwork::from_synapses(2, mutual, {.duration = 199, .refractory = 2, .delay = 2})
        .run(Eigen::Vector2d::Constant(drive), Eigen::Vector2d::Ones())
        .counts;
  };
  CHECK(counts({1}) == Eigen::Vector2d(100, 100));
  CHECK(counts(std::vector(10, 0.1)) == Eigen::Vector2d(100, 100));
  if (drive <= 1) CHECK(counts({1 - 1e-12}) == Eigen::Vector2d(1, 1));
}

TEST_CASE("a pulse that makes up what a resting neuron lacks fires it") {
  const double rest = GENERATE(0.0, 0.3, 0.5, 0.9);
  const double delay = GENERATE(0.0, 7.3);
  const Eigen::MatrixXd weights{{0, 0}, {1 - rest, 0}};
  CHECK(network(weights, {.duration = 30, .delay = delay})
            .run(Eigen::Vector2d(1.5, rest), Eigen::Vector2d(0, rest))
            .counts == Eigen::Vector2d(1, 1));
}

TEST_CASE("synapses on one pair keep their own delays") {
  const auto spikes = [](double first, double second) {
    return LifNetwork::from_synapses(2, {{0, 1, 0.6, first}, {1, 1, 0, 9}, {0, 1, 0.7, second}},
                                     {.duration = 30})
        .run(Eigen::Vector2d(1.5, 0), Eigen::Vector2d::Zero())
        .trains()[1];
  };
  for (const auto& [first, second] : {std::pair{2.0, 3.0}, {3.0, 0.0}, {3.0, 3.0}, {0.0, 0.0}})
    CHECK(spikes(first, second).at(0) == Approx(20 * std::log(3) + std::max(first, second)));
  CHECK_THROWS_WITH(LifNetwork::from_synapses(2, {{0, 2, 1}}), mentions("target"));
  CHECK_THROWS_WITH(spikes(-1, 0), mentions("delay"));
}

TEST_CASE("a delay without a synapse gives a warning, unless it is in a table of distances") {
  const auto doubts = [](const Eigen::MatrixXd& delays) {
    const Eigen::MatrixXd weights{{0, 0}, {1.1, 0}};
    return LifNetwork(weights.sparseView(), delays.sparseView(), {}).warnings().size();
  };
  CHECK(doubts(Eigen::MatrixXd{{0, 4}, {0, 0}}) == 1);
  CHECK(doubts(Eigen::MatrixXd{{0, 4}, {3, 0}}) == 1);
  CHECK(doubts(Eigen::MatrixXd{{0, 0}, {4, 0}}) == 0);
  CHECK(doubts(Eigen::MatrixXd{{0, 4}, {4, 0}}) == 0);
}

TEST_CASE("thousands of pulses arrive in order, however their delays are spread") {
  const auto [spread, power] = GENERATE(table<double, double>({{0, 1}, {3, 1}, {1e9, 60}}));
  Random random(1);
  detail::PulseQueue queue;
  std::multiset<double> plain;
  double now = 0;
  bool in_order = true;
  for (int step = 0; step < 40000; ++step) {
    // The queue fills and drains by turns.
    if (plain.empty() || random.uniform() < (step / 10000 % 2 == 0 ? 0.7 : 0.25)) {
      const double delay = 1 + spread * std::pow(random.uniform(), power);
      queue.push({*plain.insert(now + delay), now, 0, 1});
    } else {
      now = plain.extract(plain.begin()).value();
      in_order = in_order && queue.next_arrival() == now && queue.pop().arrival == now;
    }
  }
  CHECK(in_order);
}

TEST_CASE(
    "refractory periods, delays, steps and unequal neurons agree with a fine-step integrator") {
  const auto seed = std::uint64_t(GENERATE(1, 2));
  const auto [refractory, shared, each] = GENERATE(table<double, double, double>(
      {{0, 0, 0}, {1.3, 0, 0}, {0, 0.9, 0}, {0.8, 0, 3}, {2, 0.5, 3}}));
  CAPTURE(seed, refractory, shared, each);
  const auto some = [&](std::uint64_t stream, double share) -> Image<double> {
    return (random_image<double>(11, 11, seed + stream) < share).cast<double>();
  };
  const Eigen::MatrixXd weights = (0.5 * random_image<double>(11, 11, seed) - 0.2) * some(9, 0.4);
  const Eigen::MatrixXd delays = each * random_image<double>(11, 11, seed + 40) * some(50, 0.7);
  const std::vector<DriveStep> steps{{0, 0.5 + 3 * random_image<double>(11, 1, seed + 20)},
                                     {21.5, random_image<double>(11, 1, seed + 21)},
                                     {33, 5 * random_image<double>(11, 1, seed + 22) - 1}};
  const Eigen::VectorXd start = random_image<double>(11, 1, seed + 30);
  const LifNetwork timed(weights.sparseView(), delays.sparseView(),
                         {.duration = 60, .refractory = refractory, .delay = shared});
  NeuronValues own;
  if (seed == 2)
    own = {8 + 30 * random_image<double>(11, 1, 60), 0.6 + random_image<double>(11, 1, 61)};
  require_same(timed.with_neurons(own).run_steps(steps, start).trains(),
               fine_steps(weights, steps, start, refractory, delays.array() + shared, own));
}

TEST_CASE("weights with gaps in their storage fire as compressed ones do") {
  const auto ring = [] {
    Eigen::SparseMatrix<double> weights(5, 5);
    weights.reserve(Eigen::VectorXi::Constant(5, 3));
    for (Index i = 0; i < 5; ++i) weights.insert((i + 1) % 5, i) = 0.3;
    return weights;
  };
  const Vector<double> drive = Vector<double>::LinSpaced(5, 0.9, 2);
  const SparseMatrix<double> compressed = ring();
  CHECK(LifNetwork(ring()).run(drive, 0 * drive).voltages ==
        LifNetwork(compressed).run(drive, 0 * drive).voltages);
}

TEST_CASE("bad steps and delays are named") {
  const Eigen::MatrixXd one = Eigen::MatrixXd::Ones(1, 1);
  const Eigen::VectorXd v = Eigen::VectorXd::Zero(1);
  CHECK_THROWS_WITH(network(one).run_steps({}, v), mentions("time 0"));
  CHECK_THROWS_WITH(network(one).run_steps({{0, v}, {5, v}, {4, v}}, v), mentions("4 follows 5"));
  CHECK_THROWS_WITH(network(one, {.delay = -1}), mentions("delay"));
  CHECK_THROWS_WITH(LifNetwork(one.sparseView(), (-one).sparseView(), {}), mentions("delays"));
}

TEST_CASE("centres are the same draw, and Gabor fields follow their cosine") {
  const LocalFields fields({.sigma = 3, .radius = 2, .off_share = 0.5, .seed = 3});
  const Eigen::ArrayXXd whole = fields.matrix<double>(21, 30).toDense();
  const Eigen::ArrayXXd centres = fields.centres().matrix<double>(21, 30).toDense();
  CHECK((centres == (whole.abs() == 1).select(whole, 0)).all());
  // The Fourier transform of the envelope, at the carrier's frequency.
  const auto gabor =
      LocalFields({.sigma = 2, .surround = -1, .wavelength = 10}).matrix<double>(300, 300);
  CHECK(gabor.coeffs().mean() ==
        Approx(std::exp(-2 * std::pow(0.2 * std::numbers::pi, 2))).margin(0.01));
  CHECK_THROWS_WITH(LocalFields({.radius = 1, .wavelength = 8}), mentions("not both"));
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
