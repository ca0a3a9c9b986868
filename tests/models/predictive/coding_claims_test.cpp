#include <percept/analysis/anova.hpp>
#include <percept/models/predictive/storage.hpp>

#include "../examples/papers/support/raman2017_probes.hpp"
#include "support/arrays.hpp"
#include "support/catch.hpp"
#include "support/photographs.hpp"

using namespace raman;
using namespace support;

namespace {

/// Three short trainings. The paper program applies the full thresholds to long ones.
SweepTable short_trainings(const std::vector<std::string>& names, PredictivePreset preset) {
  Patches images;
  for (const auto& name : names) images.emplace_back(photograph(name).cast<float>());
  const PatchSource<float> source(images);
  return sweep({SweepAxis::counting("seed", 3)}, [&](const SweepCell& cell) {
    Net net(thesis_architecture(preset), cell.position("seed"));
    train(net, source,
          {.batches = 300, .learning = thesis_learning(preset), .seed = cell.position("seed")});
    return probe(net, source);
  });
}

const std::vector<std::string> all_eight{"camera", "dandelions", "dogs",   "meadow",
                                         "pagoda", "peaks",      "stream", "sunset"};

}  // namespace

TEST_CASE("the working preset learns oriented fields and fills in") {
  const SweepTable t = short_trainings(all_eight, PredictivePreset::working);
  CHECK(t.mean("selectivity 1") > 0.6);
  CHECK(t.mean("fill 27") > 0.28);
  CHECK(t.mean("fill 27") > 2.5 * t.mean("fill 14"));
  CHECK(t.mean("fill 10") == Approx(t.mean("fill 18")).margin(1e-4));
  CHECK(t.mean("ratio") > 1.2);
  CHECK(t.mean("correlation") > 0.9);
  CHECK(t.mean("H shift 3") < 0.45 * t.mean("H shift 0"));
  CHECK(t.mean("H angle 30") < 0.5 * t.mean("H angle 0"));
  CHECK(t.mean("H extension 0") == 0);
  CHECK(t.mean("H extension 10") > 2 * t.mean("H extension 2"));
  CHECK(t.mean("simple cosine") - t.mean("complex cosine") > 0.25);
}

TEST_CASE("the stated preset stays linear, and landscapes favour horizontal bars") {
  const SweepTable stated = short_trainings(all_eight, PredictivePreset::stated);
  CHECK(stated.mean("ratio") == Approx(1).margin(0.1));
  CHECK(stated.mean("selectivity 1") < 0.3);
  const SweepTable land =
      short_trainings({"meadow", "peaks", "stream", "sunset"}, PredictivePreset::working);
  CHECK(land.mean("H shift 0") > land.mean("V shift 0") + 0.1);
}

TEST_CASE("on the shipped network, the solver and Euler steps agree on fill") {
  const Net net = io::read_network(PERCEPT_DATA_DIR "/network.npz");
  const Patches stimuli = tolerances()[2].stimuli;
  const auto stepped =
      infer_by_dynamics(net, as_batch(stimuli), blind_spot<float>(), {.dt = 1, .steps = 3000});
  CHECK(max_error(fills(net, show(net, stimuli)), fills(net, stepped)) < 1e-3);
  CHECK(fills(net, stepped)[0] > 0.38);
  CHECK(max_error(stimuli[0], bar(2, 27)) == 0);
}

TEST_CASE("a bar turns about its pivot, and keeps its area") {
  const Image<float> down = stimuli::turned_bar<float>(90, 4);
  CHECK(max_error(stimuli::turned_bar<float>(0, 4), bar(19, 27)) == 0);
  CHECK(down.block(15, 18, 9, 2).sum() == -18);
  CHECK(down.sum() == -18);
  CHECK(stimuli::turned_bar<float>(37, 4).sum() == Approx(-18).margin(0.1));
  CHECK(quarter_turn(bar(15, 27)).topRows(15).sum() == -26);
}

TEST_CASE("an image's contours have the orientation that its spectrum has") {
  const Image<float> grating = Image<float>::NullaryExpr(61, 75, [](Index row, Index col) {
    return std::cos(0.4F * (float(col) * std::sin(0.2F) + float(row) * std::cos(0.2F)));
  });
  Orientations contours;
  contours.add(grating);
  CHECK(contours.skew() == Approx(degrees_of(grating)).margin(0.5));
  CHECK(contours.share(0) > 0.99);
  CHECK(contours.share(90) < 0.01);
}

TEST_CASE("orientation tuning finds a grating, and nothing in a blob") {
  const double angle = GENERATE(0.0, 0.5, -1.2);
  const auto draw = [&](double frequency) {
    return Image<double>(Image<double>::NullaryExpr(25, 31, [&](Index row, Index col) {
      const auto y = double(row - 12);
      const auto x = double(col - 15);
      return std::exp(-(x * x + y * y) / 24) *
             std::cos(frequency * (x * std::sin(angle) + y * std::cos(angle)));
    }));
  };
  CHECK(orientation_tuning(draw(1.5)).orientation == Approx(angle).margin(1e-3));
  CHECK(orientation_tuning(draw(1.5)).selectivity > 0.9);
  CHECK(orientation_tuning(draw(0)).selectivity < 0.01);
}

TEST_CASE("the ANOVA matches least-squares fits of nested models") {
  // F and p from NumPy's lstsq on dummy-coded designs, and scipy.stats.f.sf.
  Volume<double> data(Shape{3, 3, 2});
  data.values() << 4, 6, 6, 8, 8, 13, 5, 7, 9, 6, 9, 12, 3, 4, 7, 9, 7, 10;
  const auto [rows, cols, interaction] = two_way_anova(data);
  CHECK(rows.f == Approx(19.882353));
  CHECK(rows.p == Approx(0.00015519759));
  CHECK(cols.f == Approx(8.5));
  CHECK(cols.p == Approx(0.012948687));
  CHECK(interaction.f == Approx(2.2352941));
  CHECK(interaction.p == Approx(0.14956598));
  CHECK(interaction.df == 2);
  CHECK(interaction.error_df == 12);
}
