// The experiments of Raman (2017) on one trained network, for the paper program and the tests.
#pragma once

#include <numeric>
#include <percept/analysis/orientation.hpp>
#include <percept/analysis/sweep.hpp>
#include <percept/models/predictive.hpp>
#include <percept/stimuli/bars.hpp>

#include "raman2017_orientations.hpp"

namespace raman {

using namespace percept;
using strings::concat;
using Net = Hierarchy<float>;
using Patches = std::vector<Image<float>>;

inline constexpr Index central = 4;  // The module over the blind spot.

inline Image<float> bar(Index first, Index last, Index shift = 0) {
  return stimuli::bar<float>(first, last, shift);
}

/// The stimuli of one experiment, and the value that each has on its axis.
struct Series {
  std::string name;
  std::vector<double> x{};
  Patches stimuli{};
};

inline Series make_series(std::string name, Index first, Index last, Index step,
                          const std::function<Image<float>(Index)>& draw) {
  Series series{std::move(name)};
  for (Index x = first; x <= last; x += step) {
    series.x.push_back(double(x));
    series.stimuli.push_back(draw(x));
  }
  return series;
}

inline Series shifting() {
  return make_series("end", 5, 27, 1, [](Index end) { return bar(2, end); });
}

inline Series rotation(std::string name, double pivot) {
  return make_series(std::move(name), 0, 90, 10, [=](Index degrees) -> Image<float> {
    return bar(2, 14).min(stimuli::turned_bar<float>(double(degrees), pivot));
  });
}

/// Expansion, misalignment, and rotation about the centre of the spot and about its rim. The
/// thesis's text does not give the pivot.
inline std::array<Series, 4> tolerances() {
  return {make_series("extension", 0, 10, 1,
                      [](Index e) -> Image<float> { return bar(11 - e, 12) + bar(17, 18 + e); }),
          make_series("shift", -3, 3, 1,
                      [](Index rows) -> Image<float> { return bar(2, 14) + bar(15, 27, rows); }),
          rotation("angle", 0), rotation("angle at the rim", 4)};
}

/// Counter-clockwise, so that the moving bar lies above the spot, as in section 4.3.2.3.
inline Image<float> quarter_turn(const Image<float>& image) {
  return image.transpose().colwise().reverse();
}

inline Inference<float> show(const Net& net, const Patches& stimuli, bool blind = true) {
  return infer(net, as_batch(stimuli), blind ? blind_spot<float>() : Image<float>());
}

/// How dark the middle of each patch of a batch is.
inline Eigen::ArrayXd darkness(const Image<float>& seen) {
  return -(seen.middleCols(14 * 30 + 14, 2) + seen.middleCols(15 * 30 + 14, 2))
              .rowwise()
              .sum()
              .cast<double>() /
         4;
}

inline Eigen::ArrayXd fills(const Net& net, const Inference<float>& state) {
  return darkness(net.predict(0, state.responses[0]));
}

inline double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

/// The positions of the `count` largest values.
inline std::vector<Index> strongest(const Eigen::ArrayXd& values, std::size_t count) {
  std::vector<Index> order(std::size_t(values.size()));
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](Index a, Index b) { return values[a] > values[b]; });
  order.resize(count);
  return order;
}

inline Image<float> tile_field(const Net& net, Index module, Index unit) {
  return net.module(0, module).weights().col(unit).reshaped<Eigen::RowMajor>(12, 12);
}

/// A unit whose responses cannot reach the goal shrinks until it has no part in any prediction.
inline bool alive(const PeModule<float>& module, Index unit) {
  return module.gains()(unit) > 0.01F * module.gains().maxCoeff();
}

/// RMS inside the blind spot over RMS in the rest of the central tile.
inline double spot_ratio(const Patches& tiles) {
  double inside = 0;
  double all = 0;
  for (const Image<float>& tile : tiles) {
    inside += tile.block(2, 2, 8, 8).square().sum();
    all += tile.square().sum();
  }
  return std::sqrt(inside / 64 / ((all - inside) / 80));
}

inline double degrees_of(const Image<float>& field) {
  return orientation_tuning(field).orientation * 180 / std::numbers::pi;
}

/// Of the units that are alive.
inline void probe_fields(const Net& net, Measures& out) {
  std::vector<double> first, middle, second;
  Patches tiles, upper;
  Orientations preferred;
  for (Index m = 0; m < net.modules(0); ++m) {
    for (Index unit = 0; unit < net.level(0).module.units; ++unit) {
      if (!alive(net.module(0, m), unit)) continue;
      const auto [selectivity, orientation] = orientation_tuning(tile_field(net, m, unit));
      first.push_back(selectivity);
      preferred.add(orientation);
      if (m != central) continue;
      middle.push_back(selectivity);
      tiles.push_back(tile_field(net, m, unit));
    }
  }
  for (Index unit = 0; unit < net.level(1).module.units; ++unit) {
    if (!alive(net.module(1, 0), unit)) continue;
    const Image<float> field = net.field(1, unit);
    second.push_back(orientation_tuning(field).selectivity);
    upper.emplace_back(field.block(9, 9, 12, 12));
  }
  out.insert(out.end(), {{"alive 1", double(first.size()) /
                                         double(net.modules(0) * net.level(0).module.units)},
                         {"alive 2", double(second.size()) / double(net.level(1).module.units)},
                         {"selectivity 1", median(first)},
                         {"selectivity 2", median(second)},
                         {"central selectivity", median(middle)},
                         {"horizontal units", preferred.share(0)},
                         {"vertical units", preferred.share(90)},
                         {"oblique units", (preferred.share(45) + preferred.share(135)) / 2},
                         {"horizontal width", preferred.width(0)},
                         {"vertical width", preferred.width(90)},
                         {"unit skew", preferred.skew()},
                         {"spot weights 1", spot_ratio(tiles)},
                         {"spot weights 2", spot_ratio(upper)}});
  for (const double degrees : Orientations::bins())
    out.emplace_back(concat("units at ", degrees), preferred.share(degrees, 2.5));
}

inline Image<double> central_responses(const Net& net, const Inference<float>& state) {
  const Index units = net.level(0).module.units;
  return state.responses[0].middleCols(central * units, units).cast<double>();
}

inline void record(Measures& out, const std::string& name, const Series& series,
                   const Eigen::ArrayXd& values) {
  for (std::size_t i = 0; i < series.x.size(); ++i)
    out.emplace_back(concat(name, " ", series.x[i]), values[Index(i)]);
}

inline void probe_shifting(const Net& net, Measures& out) {
  const Series series = shifting();
  const Inference<float> blind = show(net, series.stimuli);
  const Inference<float> intact = show(net, series.stimuli, false);
  const Image<double> r = central_responses(net, blind);
  const Image<double> whole = central_responses(net, intact);
  const Eigen::ArrayXd a = r.bottomRows(1).transpose() - r.bottomRows(1).mean();
  const Eigen::ArrayXd b = whole.bottomRows(1).transpose() - whole.bottomRows(1).mean();
  out.emplace_back("correlation", (a * b).sum() / std::sqrt(a.square().sum() * b.square().sum()));
  const std::vector<Index> top = strongest(whole.bottomRows(1).abs().transpose(), 3);
  record(out, "fill", series, fills(net, blind));
  record(out, "intact fill", series, fills(net, intact));
  record(out, "top 3", series, r(Eigen::indexing::all, top).abs().rowwise().mean());
  record(out, "intact top 3", series, whole(Eigen::indexing::all, top).abs().rowwise().mean());
  const Image<double> q = blind.responses[1].abs().cast<double>();
  const Index leader = strongest(q.bottomRows(1).transpose(), 1)[0];
  record(out, "level 2", series, q.col(leader));
  double tilt = 0;
  for (const Index unit : top) tilt += std::abs(degrees_of(tile_field(net, central, unit))) / 3;
  const Eigen::ArrayXd energy = r.bottomRows(1).square().transpose();
  const std::vector<Index> eight = strongest(whole.bottomRows(1).abs().transpose(), 8);
  out.insert(out.end(), {{"top 3 tilt", tilt},
                         {"level 2 tilt", std::abs(degrees_of(net.field(1, leader)))},
                         {"share of the intact eight", energy(eight).sum() / energy.sum()}});

  const Image<double> parts =
      central_responses(net, show(net, {bar(2, 14), bar(15, 27), bar(2, 27), bar(11, 18)})).abs();
  const Eigen::ArrayXd sums =
      parts(Eigen::indexing::all, strongest(parts.row(2).transpose(), 8)).rowwise().mean();
  out.insert(out.end(), {{"a", sums[0]},
                         {"b", sums[1]},
                         {"ab", sums[2]},
                         {"c", sums[3]},
                         {"ratio", sums[2] / (sums[0] + sums[1])}});
}

inline void probe_tolerances(const Net& net, Measures& out) {
  for (Series series : tolerances()) {
    record(out, "H " + series.name, series, fills(net, show(net, series.stimuli)));
    for (Image<float>& stimulus : series.stimuli) stimulus = quarter_turn(stimulus);
    record(out, "V " + series.name, series, fills(net, show(net, series.stimuli)));
  }
}

/// Section 5.2. A square spot hides more of an oblique bar, so a round one is tried too.
inline void probe_obliques(const Net& net, Measures& out) {
  Patches bars;
  for (const double degrees : {0, 90, 45, 135}) {
    bars.emplace_back(
        stimuli::turned_bar<float>(degrees).min(stimuli::turned_bar<float>(degrees + 180)));
  }
  const Image<float> round = Image<float>::NullaryExpr(30, 30, [](Index row, Index col) {
    return float(std::hypot(double(row) - 14.5, double(col) - 14.5) > 4);
  });
  const Image<float> batch = as_batch(bars);
  for (const auto& [name, spot] : {std::pair{"square", blind_spot<float>()}, {"round", round}}) {
    const Eigen::ArrayXd fill = fills(net, infer(net, batch, spot)) / darkness(batch);
    out.insert(out.end(), {{concat(name, " H"), fill[0]},
                           {concat(name, " V"), fill[1]},
                           {concat(name, " oblique"), (fill[2] + fill[3]) / 2}});
  }
}

/// Appendix D: the cosine between natural patches and their percepts.
inline void probe_patches(const Net& net, const PatchSource<float>& source, Measures& out) {
  Random random(1234);
  const Image<float> batch = source.sample(200, random, net.architecture().contrast);
  const Image<float> visibility = blind_spot<float>();
  const Image<float> spot = 1 - flatten(visibility).transpose().array();
  const auto cosines = [](const Image<float>& a, const Image<float>& b) -> Eigen::ArrayXd {
    return ((a * b).rowwise().sum() /
            (a.square().rowwise().sum() * b.square().rowwise().sum()).sqrt().max(1e-20F))
        .cast<double>();
  };
  const Eigen::ArrayXd whole = cosines(batch, net.predict(0, infer(net, batch).responses[0]));
  const Eigen::ArrayXd inside =
      cosines(batch.rowwise() * spot.row(0),
              net.predict(0, infer(net, batch, visibility).responses[0]).rowwise() * spot.row(0));
  const Eigen::ArrayXd simplicity = Eigen::ArrayXd::NullaryExpr(200, [&](Index i) {
    return orientation_tuning(Image<float>::Map(&batch(i, 0), 30, 30)).selectivity;
  });
  const auto middle = [](const Eigen::ArrayXd& values) {
    return median({values.begin(), values.end()});
  };
  out.insert(out.end(), {{"intact cosine", middle(whole)},
                         {"simple cosine", middle(inside(strongest(simplicity, 50)))},
                         {"complex cosine", middle(inside(strongest(-simplicity, 50)))}});
}

/// The same central module with no level above it.
inline void probe_without_feedback(const Net& net, Measures& out) {
  Net alone({{30, 30}, {net.level(0)}}, 0, net.prior());
  for (Index m = 0; m < net.modules(0); ++m) alone.module(0, m) = net.module(0, m);
  out.emplace_back("fill alone", fills(alone, show(alone, {bar(2, 27)}))[0]);
}

inline Measures probe(const Net& net, const PatchSource<float>& source) {
  Measures out;
  probe_fields(net, out);
  probe_shifting(net, out);
  probe_tolerances(net, out);
  probe_obliques(net, out);
  probe_patches(net, source, out);
  probe_without_feedback(net, out);
  return out;
}

}  // namespace raman
