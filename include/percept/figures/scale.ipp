// The definitions of scale.hpp.
#pragma once

#include <percept/figures/scale.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Replaces each height by min over j of (x - j)^2 + height(j), as the lower envelope of parabolas
/// (Felzenszwalb & Huttenlocher 2012).
inline void lower_envelope(std::vector<double>& heights) {
  struct Piece {
    double centre, height, from;
  };
  std::vector<Piece> pieces;
  for (double x = 0; const double height : heights) {
    double from = -infinity();
    for (; !pieces.empty(); pieces.pop_back()) {
      const Piece& last = pieces.back();
      from = (height - last.height) / (2 * (x - last.centre)) + (x + last.centre) / 2;
      if (from > last.from) break;
    }
    pieces.push_back({x++, height, from});
  }
  auto piece = pieces.begin();
  for (double x = 0; double& height : heights) {
    while (piece + 1 != pieces.end() && piece[1].from < x) ++piece;
    height = (x - piece->centre) * (x - piece->centre) + piece->height;
    ++x;
  }
}

template <Real T>
Scales<T> select_scales(const Image<T>& values, const Units& units, const Progress& progress) {
  require_same_size("labels", units.labels, values);
  const auto count =
      Index(8 * std::log2(std::max<Index>({values.rows(), values.cols(), 8})) - 23 + 1e-9);
  const auto radius = [](double step) { return T(std::exp2(step / 8 + 0.5)); };
  const Image<T> sign = units.labels.unaryExpr([&](int label) {
    return label == 0 ? T(0) : units.light.at(std::size_t(label)) != 0 ? T(1) : T(-1);
  });
  LaplaceSpectrum<T> spectrum(values.rows(), values.cols());
  const Image<T> coefficients = spectrum.dct.analyze(values);
  Image<T> best =
      Image<T>::Constant(values.rows(), values.cols(), std::numeric_limits<T>::lowest());
  Scales<T> scales{0 * sign, Vector<T>::Zero(units.count() + 1)};
  Matrix<T> peaks(units.count() + 1, count);
  for (Index step = 0; step < count; ++step) {
    report(progress, {"selecting scales", step, count});
    const double variance = std::exp2(double(step) / 4);
    const Image<T> response =
        sign * spectrum.synthesize(spectrum.blurred(coefficients, variance / 2, 0, variance));
    scales.radius = (response > best).select(radius(double(step)) * sign.abs(), scales.radius);
    best = best.max(response);
    peaks.col(step) = region_maxima(response, units.labels);
  }
  for (Index unit = 1; unit <= units.count(); ++unit) {
    Index step = 0;
    const double top = peaks.row(unit).maxCoeff(&step);
    double shift = 0;
    if (step > 0 && step + 1 < count) {
      const double before = peaks(unit, step - 1);
      const double after = peaks(unit, step + 1);
      shift = (before - after) / (2 * (before - 2 * top + after));
    }
    scales.size[unit] = 2 * radius(double(step) + shift);
  }
  return scales;
}

}  // namespace percept::inline PERCEPT_ABI::detail

namespace percept::inline PERCEPT_ABI {

template <Real T>
Image<T> distance_transform(const Mask& labels) {
  detail::require_size(labels.rows(), labels.cols());
  const Index rows = labels.rows();
  Image<T> distance = (labels != 0).cast<T>();
  const auto chain = [&](Index row, Index from) {
    return (labels.row(row) == labels.row(from)).cast<T>() * distance.row(from) + 1;
  };
  for (Index row = 1; row + 1 < rows; ++row) distance.row(row) *= chain(row, row - 1);
  for (Index row = rows - 2; row > 0; --row)
    distance.row(row) = distance.row(row).min(chain(row, row + 1));
  std::vector<double> squares;
  for (Index row = 0; row < rows; ++row) {
    const int* const line = &labels(row, 0);
    for (Index first = 0, end = 0; first < labels.cols(); first = end) {
      end = std::find_if(line + first, line + labels.cols(),
                         [&](int label) { return label != line[first]; }) -
            line;
      if (line[first] == 0) continue;
      squares.assign(1, 0);
      for (Index x = first; x < end; ++x) squares.push_back(std::pow(double(distance(row, x)), 2));
      squares.push_back(0);
      detail::lower_envelope(squares);
      for (Index x = first; x < end; ++x)
        distance(row, x) = T(std::sqrt(squares[std::size_t(x - first + 1)]));
    }
  }
  return distance;
}

}  // namespace percept::inline PERCEPT_ABI
