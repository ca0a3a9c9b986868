// The sweeps and maps that the parts of barranca2018 share.
#pragma once

#include "papers/support/barranca2018_trials.hpp"
#include "papers/support/paper.hpp"

namespace barranca {

using namespace papers;

using Numbers = std::vector<double>;

inline const Numbers sigmas{0.5, 0.8, 1.5, 2.3, 3.5, 5};

inline SweepAxis seeds(const Paper& paper) {
  return SweepAxis::counting("seed", paper.quick ? 2 : 10);
}

inline Reconstruction run(const Image<float>& image, const Setup& setup, const SweepCell& cell) {
  return reconstruct(image, setup, cell.position("seed"));
}

/// Draws the means of `measure`, with a column for each sigma and a row for each value of `axis`.
inline void draw_map(Paper& paper, const SweepTable& table, const std::string& title,
                     const std::string& measure, const std::string& axis, const Numbers& values,
                     const Numbers& sizes = sigmas) {
  Image<double> means(values.size(), sizes.size());
  for (Index i = 0; i < means.rows(); ++i) {
    for (Index j = 0; j < means.cols(); ++j)
      means(i, j) =
          table.mean(measure, {{axis, values[std::size_t(i)]}, {"sigma", sizes[std::size_t(j)]}});
  }
  paper.page.heatmap({title, "sigma", axis, sizes, values, means});
}

inline Numbers map_rows(const Paper& paper, const std::string& axis) {
  if (axis == "rho")
    return paper.quick ? Numbers{0.01, 0.9, 1} : Numbers{0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 1};
  return paper.quick ? Numbers{1, 4.2, 8} : Numbers{1, 2.5, 4.2, 5.5, 7, 8};
}

/// Sweeps sigma against "rho" or "r", and draws the errors.
inline SweepTable error_map(Paper& paper, const std::string& name, const Image<float>& image,
                            double drive, const std::string& axis) {
  const Numbers values = map_rows(paper, axis);
  auto table = paper.sweep(
      name + "-" + axis,
      {SweepAxis::numbers(axis, values), SweepAxis::numbers("sigma", sigmas), seeds(paper)},
      [&](const SweepCell& cell) -> Measures {
        Setup setup{.sigma = cell.number("sigma"), .drive = drive};
        if (axis == "rho") setup.rho = cell.number(axis);
        if (axis == "r") setup.radius = cell.number(axis);
        const Reconstruction seen = run(image, setup, cell);
        return {{"E", seen.error}, {"inhibitory ratio", seen.inhibitory_ratio}};
      });
  draw_map(paper, table, "E, " + name, "E", axis, values);
  return table;
}

/// Whether `best` has a lower error than every other size, at rho = 0.9.
inline void claim_best_size(Paper& paper, const SweepTable& table, const std::string& claim,
                            const std::string& printed, double best) {
  const auto error = [&](double sigma) {
    return samples(table, "E", {{"rho", 0.9}, {"sigma", sigma}});
  };
  Verdict verdict = Verdict::reproduced;
  Numbers means;
  for (const double sigma : sigmas) {
    means.push_back(error(sigma).mean());
    if (sigma != best) verdict = std::min(verdict, above(error(sigma) - error(best), 0));
  }
  paper.claim(claim, printed, "E = " + fixed(means) + " at sigma " + fixed(sigmas, 1), verdict);
}

}  // namespace barranca
