// Moving between the image's own grid, that of the edges, and that of the pools. All three cover
// the same rectangle, so that mirror images stay mirror images.
#pragma once

#include <percept/fast/filters/area_resize.hpp>
#include <percept/transforms/dct.hpp>
#include <percept/transforms/edge_grid.hpp>
#include <percept/transforms/resize.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// The size of `image`, which has `from` pixels to the degree, at `to`.
template <Real T>
Pixel regridded(const Image<T>& image, double from, double to) {
  const auto size = [&](Index n) { return std::max<Index>(std::lround(double(n) * to / from), 1); };
  return {size(image.rows()), size(image.cols())};
}

/// Keeps the cosines that both sizes have. Averaging areas would make the strength of an edge
/// depend on where it falls between two pixels.
template <Real T>
Image<T> resample_cosines(const Image<T>& image, Pixel size) {
  if (size.row == image.rows() && size.col == image.cols()) return image;
  const Index rows = std::min(size.row, image.rows());
  const Index cols = std::min(size.col, image.cols());
  Image<T> bins = DctPlan<T>(image.rows(), image.cols()).analyze_corner(image, rows, cols);
  bins *= T(std::sqrt(double(size.row * size.col) / double(image.size())));
  return DctPlan<T>(size.row, size.col).synthesize_corner(bins);
}

/// Pixels coarser than the edge grid are squares with sharp sides, so they are first cut up.
inline Index subdivision(double ppd) { return Index(std::ceil(edge_grid_ppd / ppd)); }

template <Real T>
Pixel edge_grid_size(const Image<T>& image, double ppd) {
  const Pixel size = regridded(image, ppd, edge_grid_ppd);
  if (size.row * size.col > std::max<Index>(image.size(), Index{1} << 24)) {
    throw InvalidArgument(concat("at a ppd of ", ppd, " the image spans ",
                                 double(image.rows()) / ppd, " x ", double(image.cols()) / ppd,
                                 " degrees, which is more than a visual field; raise ppd"));
  }
  return size;
}

template <Real T>
Image<T> to_edge_grid(const Image<T>& image, double ppd) {
  const Pixel size = edge_grid_size(image, ppd);
  const Index parts = subdivision(ppd);
  if (parts == 1) return resample_cosines(image, size);
  return resample_cosines(resize(image, parts * image.rows(), parts * image.cols()), size);
}

template <Real T>
Image<T> from_edge_grid(const Image<T>& field, const Image<T>& like, double ppd) {
  const Index parts = subdivision(ppd);
  Image<T> fine = resample_cosines(field, {parts * like.rows(), parts * like.cols()});
  if (parts == 1) return fine;
  return resize(fine, like.rows(), like.cols());
}

/// Sample `i` of `to`, interpolated linearly from `from`.
inline BandRow linear_row(Index i, Index from, Index to) {
  const double x =
      std::clamp((double(i) + 0.5) * double(from) / double(to) - 0.5, 0.0, double(from - 1));
  BandRow row{Index(x), {}};
  const double part = x - double(row.first);
  row.weights.setConstant(part > 0 ? 2 : 1, part);
  row.weights[0] = 1 - part;
  return row;
}

}  // namespace percept::inline PERCEPT_ABI::detail
