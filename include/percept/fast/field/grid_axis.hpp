// One spatial axis of the bilateral grid: coarse nodes, and the kernel between them.
#pragma once

#include <array>
#include <percept/core/detail/list.hpp>
#include <percept/fast/runs.hpp>
#include <percept/transforms/detail/band.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// The pixels of cell c share nodes c to c + 3, by cubic B-splines. With P that interpolation and G
/// the kernel, `mix` is the matrix M that brings P M P' closest to G: (P'P)^-1 P'GP (P'P)^-1.
class GridAxis {
 public:
  struct Place {
    Index cell;
    std::array<double, 4> weights;
  };

  Index spacing;       ///< Pixels in a cell.
  List<Place> places;  ///< Of each pixel.
  List<Index> starts;  ///< The first pixel of each cell, and the end of the last.
  std::vector<BandRow> mix;

  /// Cells are at most `widest` pixels wide. The mix is cut short to suit a kernel of this `sigma`.
  [[gnu::cold]] GridAxis(const Stencil& kernel, Index widest, double sigma)
      : places(std::size_t(kernel.size())) {
    const Index inner = std::max<Index>(kernel.size() - 2, 0);
    spacing = inner < 12 ? 1 : std::clamp<Index>(widest, 1, inner / 4);
    const Index cells = (inner + spacing - 1) / spacing;
    // A replicated border gives the outermost pixels a large weight, so each has its own node.
    places.back() = {cells + 1, {0, 0, 0, 1}};
    places.front() = {0, {1, 0, 0, 0}};
    for (Index i = 1, x = (cells * spacing - inner) / 2; i <= inner; ++i, ++x)
      places[std::size_t(i)] = {1 + x / spacing,
                                spline((double(x % spacing) + 0.5) / double(spacing))};
    for (Index x = 0; std::ssize(starts) < cells + 3; starts.push_back(x)) {
      while (x < kernel.size() && place(x).cell < std::ssize(starts)) ++x;
    }
    fit(kernel, 1e-3 * std::min(double(spacing) / sigma, 1.0));
  }

  /// Puts M' in the place of M.
  void transpose() {
    std::vector<BandRow> columns;
    for (Index j = 0; j < nodes(); ++j) {
      const auto holds = [j](const BandRow& row) { return j >= row.first && j < row.end(); };
      BandRow column = zero_row(0, nodes());
      for (Index i = 0; const BandRow& row : mix)
        column.weights[i++] = holds(row) ? row.weights[j - row.first] : 0;
      columns.push_back((column.weights == 0).all() ? zero_row(j, 1) : column.trimmed(0));
    }
    mix = std::move(columns);
  }

  Index cells() const { return std::ssize(starts) - 1; }
  Index nodes() const { return cells() + 3; }
  Index start(Index cell) const { return starts[std::size_t(std::clamp<Index>(cell, 0, cells()))]; }
  const Place& place(Index pixel) const { return places[std::size_t(pixel)]; }

 private:
  // The inverse of P'P falls by a factor of 1.87 a node, so a window this wide holds a row of it.
  static constexpr Index reach = 20;

  std::array<double, 4> spline(double t) const {
    if (spacing == 1) return {0, 1, 0, 0};
    const auto inside = [](double x) { return (4 - 6 * x * x + 3 * x * x * x) / 6; };
    return {(1 - t) * (1 - t) * (1 - t) / 6, inside(t), inside(1 - t), t * t * t / 6};
  }

  /// A column of P.
  BandRow basis(Index node) const {
    BandRow row = zero_row(start(node - 3), start(node + 1) - start(node - 3));
    for (Index x = row.first; x < row.end(); ++x)
      row.weights[x - row.first] = place(x).weights[std::size_t(node - place(x).cell)];
    return row;
  }

  /// `row` times P.
  BandRow project(const BandRow& row) const {
    const Index first = place(row.first).cell;
    BandRow sums = zero_row(first, place(row.end() - 1).cell + 4 - first);
    for (Index x = row.first; x < row.end(); ++x) {
      add_scaled(place(x).weights.data(), row.weights[x - row.first],
                 &sums.weights[place(x).cell - first], 4);
    }
    return sums;
  }

  /// Cholesky's factor of P'P: (i, d) holds its entry (i, i - d).
  [[gnu::cold]] Image<double> factor() const {
    Image<double> l(nodes(), 4);
    std::fill_n(l.data(), l.size(), 0.0);
    for (const auto& [cell, weights] : places) {
      for (std::size_t i = 0; i < 4; ++i) {
        for (std::size_t d = 0; d <= i; ++d)
          l(cell + Index(i), Index(d)) += weights[i] * weights[i - d];
      }
    }
    for (Index i = 0; i < nodes(); ++i) {
      if (l(i, 0) == 0) l(i, 0) = 1;  // No pixel uses this node.
      for (Index d = std::min<Index>(i, 3); d >= 0; --d) {
        for (Index e = d + 1; e <= std::min<Index>(i, 3); ++e) l(i, d) -= l(i, e) * l(i - d, e - d);
        l(i, d) = d == 0 ? std::sqrt(l(i, 0)) : l(i, d) / l(i - d, 0);
      }
    }
    return l;
  }

  /// `row` times the inverse of P'P.
  static BandRow solve(const Image<double>& l, const BandRow& row) {
    const Index first = std::max<Index>(row.first - reach, 0);
    BandRow x = zero_row(first, std::min(row.end() + reach, l.rows()) - first);
    const auto at = [&](Index i) -> double& { return x.weights[i - first]; };
    std::copy_n(row.weights.data(), row.weights.size(), &at(row.first));
    for (Index i = row.first; i < x.end(); ++i) {
      for (Index d = std::min<Index>(i - first, 3); d > 0; --d) at(i) -= l(i, d) * at(i - d);
      at(i) *= 1 / l(i, 0);
    }
    for (Index i = x.end() - 1; i >= first; --i) {
      for (Index d = std::min<Index>(x.end() - 1 - i, 3); d > 0; --d)
        at(i) -= l(i + d, d) * at(i + d);
      at(i) *= 1 / l(i, 0);
    }
    return x;
  }

  [[gnu::cold]] void fit(const Stencil& kernel, double negligible) {
    const Image<double> l = factor();
    std::vector<BandRow> halves;  // P'GP (P'P)^-1
    BandRow mass = zero_row(0, nodes());
    BandRow peak = mass;
    for (Index i = 0; i < nodes(); ++i) {
      const BandRow hat = basis(i);
      for (const double weight : hat.weights) {
        mass.weights[i] += weight;
        peak.weights[i] = std::max(peak.weights[i], weight);
      }
      halves.push_back(mass.weights[i] == 0 ? zero_row(i, 1)
                                            : solve(l, project(multiply(hat, std::cref(kernel)))));
    }
    for (Index i = 0; i < nodes(); ++i) {
      BandRow unit = zero_row(i, 1);
      unit.weights[0] = 1;
      BandRow row = multiply(solve(l, unit), [&](Index j) { return halves[std::size_t(j)]; });
      // What is dropped goes to the largest entry, so that the kernel keeps its sum.
      const auto share = [&](Index j) { return row.weights[j] * mass.weights[row.first + j]; };
      Index largest = 0;
      double dropped = 0;
      for (Index j = 0; j < row.weights.size(); ++j)
        largest = std::abs(share(j)) > std::abs(share(largest)) ? j : largest;
      for (Index j = 0; j < row.weights.size(); ++j) {
        if (j == largest || std::abs(share(j)) * peak.weights[i] > negligible) continue;
        dropped += share(j);
        row.weights[j] = 0;
      }
      if (dropped != 0) row.weights[largest] += dropped / mass.weights[row.first + largest];
      mix.push_back(peak.weights[i] == 0 ? zero_row(i, 1) : row.trimmed(0));
    }
  }
};

}  // namespace percept::inline PERCEPT_ABI::detail
