/// \file
/// Line plots and heat maps, as SVG.
#pragma once

#include <percept/core/detail/bindings.hpp>
#include <percept/core/detail/check.hpp>
#include <percept/io/file.hpp>
#include <percept/io/image_options.hpp>

namespace percept::inline PERCEPT_ABI::io {

/// How a Series is drawn.
enum class Mark {
  line,    ///< Joined; with markers too, when there are few points.
  dashed,  ///< A grey dashed line, for a reference.
  dots,    ///< Not joined.
};

/// One curve. A point that is not finite leaves a gap.
struct Series {
  std::string label;       ///< For the legend; may be empty.
  std::vector<double> x;   ///< Abscissae; if empty, 0, 1, 2 and so on.
  std::vector<double> y;   ///< Ordinates.
  Mark mark = Mark::line;  ///< Style.
  std::vector<double>
      error{};  ///< If not empty, a bar reaches this far above and below each point.

  /// What a structured binding takes.
  using Bound = detail::Members<&Series::label, &Series::x, &Series::y, &Series::mark>;
};

/// Curves on shared axes.
struct Plot {
  std::string title;             ///< Above the plot.
  std::string x_label;           ///< Below it.
  std::string y_label;           ///< Beside it.
  std::vector<Series> series{};  ///< The curves.
  bool log_x = false;  ///< Whether x is on a logarithmic axis, which leaves out 0 and below.

  /// What a structured binding takes.
  using Bound = detail::Members<&Plot::title, &Plot::x_label, &Plot::y_label, &Plot::series>;
};

/// A small matrix, with each value printed on its shade.
struct Heatmap {
  std::string title;      ///< Above the map.
  std::string x_label;    ///< What the columns vary.
  std::string y_label;    ///< What the rows vary.
  std::vector<double> x;  ///< A value for each column.
  std::vector<double> y;  ///< A value for each row, from the top.
  Image<double> values;   ///< The matrix.
};

/// The elements of an Eigen vector, for a Series.
template <ImageLike E>
std::vector<double> to_vector(const E& values) {
  const Image<double>& wide = values.template cast<double>();
  return {wide.data(), wide.data() + wide.size()};
}

}  // namespace percept::inline PERCEPT_ABI::io

namespace percept::inline PERCEPT_ABI::io {

/// `plot` as a standalone SVG document.
std::string to_svg(Plot plot);

/// `map` as a standalone SVG document. Darker is larger.
std::string to_svg(const Heatmap& map);

}  // namespace percept::inline PERCEPT_ABI::io

#ifndef PERCEPT_COMPILED
#include <percept/io/plot.ipp>
#endif
