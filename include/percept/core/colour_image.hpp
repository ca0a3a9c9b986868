/// \file
/// An image in colour. It is not a Volume, whose channels are orientations that kernels mix.
#pragma once

#include <array>
#include <percept/core/detail/check.hpp>
#include <utility>

namespace percept::inline PERCEPT_ABI {

/// One colour: red, green and blue in linear Rec. 709, unless another space is named.
using Colour = Eigen::Array3d;

/// An image's three coordinates in a colour space; see transforms/colour.hpp.
template <Real T>
using ColourPlanes = std::array<Image<T>, 3>;

/// Red, green and blue in linear Rec. 709, the primaries of sRGB. White is (1, 1, 1), and a colour
/// outside the gamut has a negative part.
template <Real T>
class ColourImage {
 public:
  using Scalar = T;  ///< The element type.

  ColourImage() = default;

  /// \throws InvalidArgument if the planes differ in size.
  explicit ColourImage(ColourPlanes<T> planes) : planes_(std::move(planes)) {
    detail::require_same_size("green", planes_[1], planes_[0]);
    detail::require_same_size("blue", planes_[2], planes_[0]);
  }
  /// \throws InvalidArgument if the planes differ in size.
  ColourImage(Image<T> red, Image<T> green, Image<T> blue)
      : ColourImage(ColourPlanes<T>{std::move(red), std::move(green), std::move(blue)}) {}
  /// The same grey in all three planes.
  explicit ColourImage(const Image<T>& grey) : planes_{grey, grey, grey} {}
  /// One colour everywhere.
  ColourImage(Index rows, Index cols, const Colour& colour) {
    detail::require_size(rows, cols);
    for (Index c = 0; c < 3; ++c) planes_[std::size_t(c)].setConstant(rows, cols, T(colour[c]));
  }

  Index rows() const { return planes_[0].rows(); }           ///< Its height.
  Index cols() const { return planes_[0].cols(); }           ///< Its width.
  bool empty() const { return planes_[0].size() == 0; }      ///< Whether it has no pixels.
  const ColourPlanes<T>& planes() const { return planes_; }  ///< Red, green and blue.

  /// Red (0), green (1) or blue (2).
  const Image<T>& plane(Index channel) const { return planes_[std::size_t(channel)]; }
  /// A view of the same, through which its values can change but not its size.
  Eigen::Map<Image<T>> plane(Index channel) {
    return {planes_[std::size_t(channel)].data(), rows(), cols()};
  }

  /// One pixel.
  Colour operator()(Index row, Index col) const {
    return {double(planes_[0](row, col)), double(planes_[1](row, col)),
            double(planes_[2](row, col))};
  }
  /// Changes one pixel.
  void set(Index row, Index col, const Colour& colour) {
    for (Index c = 0; c < 3; ++c) planes_[std::size_t(c)](row, col) = T(colour[c]);
  }

  /// A copy in another scalar type.
  template <Real U>
  ColourImage<U> cast() const {
    return {planes_[0].template cast<U>(), planes_[1].template cast<U>(),
            planes_[2].template cast<U>()};
  }

 private:
  ColourPlanes<T> planes_;
};

/// Takes a colour image to a result whose `percept` is that image as seen.
template <class M, class T>
concept ColourModelOf = Real<T> && requires(const M& model, const ColourImage<T>& image) {
  { model(image).percept } -> std::convertible_to<ColourImage<T>>;
};

namespace detail {

template <Real T>
void require_colours(std::string_view name, const ColourImage<T>& image) {
  if (image.empty()) throw InvalidArgument(concat(name, " is empty"));
  for (const Image<T>& plane : image.planes()) require_finite(name, plane);
}

}  // namespace detail
}  // namespace percept::inline PERCEPT_ABI
