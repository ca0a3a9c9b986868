// One spatial axis of the bilateral grid: coarse nodes, and the kernel between them.
#pragma once

#include <array>
#include <percept/transforms/detail/band.hpp>

namespace percept::detail {

/// With P the linear interpolation from nodes to pixels and G the kernel, `mix` is the matrix M
/// that brings P M P' closest to G: M = P+ G P+', where P+ is the pseudo-inverse.
struct GridAxis {
  std::vector<Index> nodes;  ///< The pixel of each node. There are at least two.
  std::vector<BandRow> mix;

  [[gnu::cold]] GridAxis(const Stencil& kernel, double spacing) {
    // A replicated border gives the outermost pixels a large weight, so each has its own node.
    const Index size = kernel.size();
    nodes = {0, 1};
    if (size > 3) {
      const Index gaps = std::min(size - 3, Index(std::ceil(double(size - 3) / spacing)));
      for (Index i = 1; i <= gaps; ++i) {
        nodes.push_back(1 + Index(std::lround(double(i * (size - 3)) / double(gaps))));
      }
    }
    if (size > 2) nodes.push_back(size - 1);
    if (size == 1) {
      mix = {kernel(0), zero_row(0, 1)};
    } else {
      fit(kernel);
    }
  }

  Index size() const { return std::ssize(nodes); }
  Index node(Index i) const { return nodes[std::size_t(i)]; }

  /// The node at or before `pixel` (never the last), and the share that goes to the next one.
  std::pair<Index, double> locate(Index pixel) const {
    const Index i = std::upper_bound(nodes.begin(), nodes.end() - 1, pixel) - nodes.begin() - 1;
    return {i, double(pixel - node(i)) / double(node(i + 1) - node(i))};
  }

 private:
  [[gnu::cold]] void fit(const Stencil& kernel) {
    std::vector<BandRow> interpolation;                     // P
    Eigen::ArrayXd diagonal = zero_row(0, size()).weights;  // P'P is tridiagonal.
    Eigen::ArrayXd upper = diagonal;
    for (Index pixel = 0; pixel < kernel.size(); ++pixel) {
      const auto [i, share] = locate(pixel);
      Eigen::ArrayXd& weights = interpolation.emplace_back(zero_row(i, 2)).weights;
      weights[0] = 1 - share;
      weights[1] = share;
      diagonal[i] += weights[0] * weights[0];
      diagonal[i + 1] += share * share;
      upper[i] += share * (1 - share);
    }
    const auto rows_of = [](const std::vector<BandRow>& rows) {
      return [&rows](Index i) -> const BandRow& { return rows[std::size_t(i)]; };
    };
    std::vector<BandRow> inverse;  // (P'P)^-1
    std::vector<BandRow> coarse;   // P'GP
    for (Index i = 0; i < size(); ++i) {
      inverse.push_back(inverse_row(diagonal, upper, i));
      BandRow hat{node(std::max<Index>(i - 1, 0)), {}};
      hat.weights.resize(node(std::min(i + 1, size() - 1)) + 1 - hat.first);
      for (Index x = hat.first; x < hat.end(); ++x) {
        const BandRow& row = interpolation[std::size_t(x)];
        hat.weights[x - hat.first] =
            i >= row.first && i < row.end() ? row.weights[i - row.first] : 0;
      }
      coarse.push_back(multiply(multiply(hat, kernel), rows_of(interpolation)));
    }
    for (const BandRow& row : inverse) {
      const BandRow full = multiply(multiply(row, rows_of(coarse)), rows_of(inverse));
      double largest = 0;
      for (const double weight : full.weights) largest = std::max(largest, std::abs(weight));
      mix.push_back(full.trimmed(1e-4 * largest));
    }
  }

  // The inverse's entries fall by a factor of 3.7 or more a node, so a short window holds a row.
  static BandRow inverse_row(const Eigen::ArrayXd& diagonal, const Eigen::ArrayXd& upper, Index i) {
    const Index first = std::max<Index>(i - 12, 0);
    const Index count = std::min(i + 13, diagonal.size()) - first;
    std::array<double, 25> pivots{};
    double* const pivot = pivots.data();
    std::copy_n(&diagonal[first], count, pivot);
    Eigen::ArrayXd x = zero_row(0, count).weights;
    x[i - first] = 1;
    for (Index j = 1; j < count; ++j) {
      const double factor = upper[first + j - 1] / pivot[j - 1];
      pivot[j] -= factor * upper[first + j - 1];
      x[j] -= factor * x[j - 1];
    }
    x[count - 1] /= pivot[count - 1];
    for (Index j = count - 2; j >= 0; --j) x[j] = (x[j] - upper[first + j] * x[j + 1]) / pivot[j];
    return {first, x};
  }
};

}  // namespace percept::detail
