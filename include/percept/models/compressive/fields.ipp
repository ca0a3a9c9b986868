// The definitions of fields.hpp.
#pragma once

#include <percept/core/detail/memory.hpp>
#include <percept/models/compressive/fields.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
void reserve_entries(SparseMatrix<T>& matrix, double count) {
  matrix.reserve(Index(count));
  prefer_huge_pages(matrix.valuePtr(), Index(count));
  prefer_huge_pages(matrix.innerIndexPtr(), Index(count));
}

template <Real T>
SparseMatrix<T> bernoulli_matrix(Index rows, Index cols, double density, T value, bool diagonal,
                                 Random random) {
  require_within("the expected number of connections", density * double(rows) * double(cols), 0,
                 max_entries);
  SparseMatrix<T> matrix(rows, cols);
  reserve_entries(matrix, 1.02 * density * double(rows) * double(cols));
  const double decay = std::log1p(-density);
  const auto gap = [&] {
    return density > 0 ? std::floor(std::log1p(-random.uniform()) / decay) : double(cols);
  };
  for (Index row = 0; row < rows; ++row) {
    heed_stop_signal();
    matrix.startVec(row);
    for (double col = gap(); col < double(cols);) {
      if (diagonal || Index(col) != row) matrix.insertBack(row, Index(col)) = value;
      col += 1 + gap();
    }
  }
  matrix.finalize();
  return matrix;
}

}  // namespace percept::inline PERCEPT_ABI::detail

namespace percept::inline PERCEPT_ABI {

template <Real T>
SparseMatrix<T> LocalFields::matrix(Index rows, Index cols) const {
  const Index neurons = detail::neuron_count(options_.neurons, rows, cols);
  Random random(options_.seed);
  std::vector<Index> centres(static_cast<std::size_t>(neurons));
  for (Index& centre : centres) centre = random.below(rows * cols);
  std::sort(centres.begin(), centres.end());
  std::vector<double> factors;
  double area = 0;
  for (Index i = 0; i < neurons; ++i) {
    factors.push_back(options_.size ? options_.size(random) : 1);
    detail::require_positive("a field's size", factors.back());
    area += std::min(2 * std::numbers::pi * std::pow(options_.sigma * factors.back(), 2),
                     double(rows * cols));
  }
  detail::require_within("the fields' total area", area, 0, detail::max_entries);

  SparseMatrix<T> fields(neurons, rows * cols);
  detail::reserve_entries(fields, 1.02 * options_.rho * area);
  for (std::size_t i = 0; i < centres.size(); ++i) {
    detail::heed_stop_signal();
    fields.startVec(Index(i));
    draw({centres[i] / cols, centres[i] % cols}, {rows, cols}, factors[i], random,
         [&](Index pixel, double weight) { fields.insertBack(Index(i), pixel) = T(weight); });
  }
  fields.finalize();
  return fields;
}

PERCEPT_INLINE void LocalFields::draw(Pixel centre, Pixel size, double factor, Random& random,
                                      const std::function<void(Index, double)>& add) const {
  const double sigma = options_.sigma * factor;
  const auto reach = Index(std::min(6 * sigma, double(std::max(size.row, size.col))));
  const Eigen::ArrayXd profile =
      (-0.5 * (Eigen::ArrayXd::LinSpaced(reach + 1, 0, double(reach)) / sigma).square()).exp();
  const double sign = random.uniform() < options_.off_share ? -1 : 1;
  const double rim = std::pow(options_.radius.value_or(detail::infinity()) * factor, 2);
  const double angle = options_.wavelength ? std::numbers::pi * random.uniform() : 0;
  const auto weight = [&](double dy, double dx) {
    if (!options_.wavelength) return dy * dy + dx * dx <= rim ? 1 : options_.surround;
    const double u = dx * std::cos(angle) + dy * std::sin(angle);
    const double wave = std::cos(2 * std::numbers::pi * u / (*options_.wavelength * factor));
    return wave < 0 ? -wave * options_.surround : wave;
  };
  for (Index dy = -std::min(reach, centre.row); dy <= std::min(reach, size.row - 1 - centre.row);
       ++dy) {
    const double peak = options_.rho * profile[std::abs(dy)];
    for (Index dx = -std::min(reach, centre.col); dx <= std::min(reach, size.col - 1 - centre.col);
         ++dx) {
      if (random.uniform() >= peak * profile[std::abs(dx)]) continue;
      add((centre.row + dy) * size.col + centre.col + dx, sign * weight(double(dy), double(dx)));
    }
  }
}

}  // namespace percept::inline PERCEPT_ABI
