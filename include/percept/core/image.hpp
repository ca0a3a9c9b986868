/// \file
/// The array types that every component shares.
#pragma once

#include <Eigen/Core>
#include <concepts>
#include <percept/core/detail/abi.hpp>
#include <type_traits>

/// Image-computable models of early vision.
namespace percept::inline PERCEPT_ABI {

/// Signed size and index type.
using Index = Eigen::Index;

/// The two scalar types that the library computes in.
template <class T>
concept Real = std::same_as<T, float> || std::same_as<T, double>;

/// A row-major array, indexed (row, column). Grey levels lie in [0, 1].
template <class T>
using Image = Eigen::Array<T, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// Labels of regions in an image; 0 is the background.
using Mask = Image<int>;

/// A column vector.
template <class T>
using Vector = Eigen::Matrix<T, Eigen::Dynamic, 1>;

/// A column-major matrix, whatever Eigen's default is.
template <class T>
using Matrix = Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic, Eigen::ColMajor>;

/// The scalar type of an Eigen expression.
template <class E>
using ScalarOf = typename std::remove_cvref_t<E>::Scalar;

/// Any dense Eigen array, matrix, block, map or expression of float or double.
template <class E>
concept ImageLike = requires(const E& expression) {
  expression.derived().array();
  requires Real<ScalarOf<E>>;
};

/// A view of `image` as a vector, row after row. Operators on images act on this order.
template <class T>
Eigen::Map<const Vector<T>> flatten(const Image<T>& image) {
  return {image.data(), image.size()};
}
/// A view of a temporary would dangle.
template <class T>
void flatten(const Image<T>&&) = delete;

/// A pixel's position.
struct Pixel {
  Index row = 0;  ///< From the top.
  Index col = 0;  ///< From the left.
};

}  // namespace percept::inline PERCEPT_ABI
