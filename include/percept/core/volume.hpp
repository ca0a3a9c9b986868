/// \file
/// A stack of images: a field on (channel, row, column).
#pragma once

#include <percept/core/detail/check.hpp>
#include <percept/core/detail/memory.hpp>
#include <percept/core/parallel.hpp>

namespace percept::inline PERCEPT_ABI {

/// The extents of a Volume.
struct Shape {
  Index channels = 0;  ///< Planes; for a lifted image, orientations.
  Index rows = 0;      ///< Height of a plane.
  Index cols = 0;      ///< Width of a plane.

  /// Pixels in one plane.
  Index pixels() const { return rows * cols; }
  /// Equal in every extent.
  bool operator==(const Shape&) const = default;
};

namespace detail {

void require_shape(const Shape& shape, const Shape& wanted);

}  // namespace detail

/// Equally sized images in one block of memory.
template <Real T>
class Volume {
 public:
  using Scalar = T;  ///< The element type.

  Volume() = default;

  /// Leaves the values uninitialised, as Eigen does.
  explicit Volume(Shape shape);

  /// One channel, holding `image`.
  template <ImageLike E>
  explicit Volume(const E& image) : Volume(Shape{1, image.rows(), image.cols()}) {
    plane(0) = image;
  }

  const Shape& shape() const { return shape_; }       ///< All three extents.
  Index channels() const { return shape_.channels; }  ///< Number of planes.
  Index rows() const { return shape_.rows; }          ///< Height of a plane.
  Index cols() const { return shape_.cols; }          ///< Width of a plane.

  /// A view of one channel.
  Eigen::Map<Image<T>> plane(Index channel) {
    return {values_.data() + channel * shape_.pixels(), rows(), cols()};
  }
  /// A read-only view of one channel.
  Eigen::Map<const Image<T>> plane(Index channel) const {
    return {values_.data() + channel * shape_.pixels(), rows(), cols()};
  }

  /// A view of everything, with one row per channel and one column per pixel.
  Eigen::Map<Image<T>> values() { return {values_.data(), channels(), shape_.pixels()}; }
  /// A read-only view of everything.
  Eigen::Map<const Image<T>> values() const {
    return {values_.data(), channels(), shape_.pixels()};
  }

  /// One element.
  T& operator()(Index channel, Index row, Index col) {
    return values()(channel, row * cols() + col);
  }
  /// One element, read-only.
  T operator()(Index channel, Index row, Index col) const {
    return values()(channel, row * cols() + col);
  }

 private:
  Shape shape_;
  detail::Buffer<T> values_;
};

/// Deduces the template arguments.
template <ImageLike E>
Volume(const E&) -> Volume<ScalarOf<E>>;

namespace detail {

template <Real T>
Image<T> sum_channels(const Volume<T>& field, T scale);

/// Its transpose: `image` times `scale`, in every channel.
template <Real T>
Volume<T> repeat_channels(const Image<T>& image, Index channels, T scale);

/// out += scale in
template <Real T>
void add_volume(const Volume<T>& in, T scale, Volume<T>& out);

}  // namespace detail
}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/core/volume.ipp>
#endif
