/// \file
/// A basis given by its atoms, such as the fields that a network has learned: image = D c.
#pragma once

#include <percept/core/concepts.hpp>

namespace percept::inline PERCEPT_ABI {

/// Any number of atoms for images of one size. A Basis, though not an orthonormal one.
template <Real T>
class Dictionary {
 public:
  /// Each column of `atoms` is a flattened image of `rows` x `cols`.
  Dictionary(Matrix<T> atoms, Index rows, Index cols)
      : atoms_(std::move(atoms)), rows_(rows), cols_(cols) {
    detail::require_size(rows, cols);
    detail::require_at_least("the number of atoms", atoms_.cols(), 1);
    detail::require_length("an atom", atoms_.col(0), rows * cols);
    detail::require_finite("atoms", atoms_);
  }

  /// The correlation of `image` with each atom, as a column.
  Image<T> analyze(const Image<T>& image) const {
    detail::require_same_size("image", image, Image<T>::Zero(rows_, cols_));
    detail::require_finite("image", image);
    return Vector<T>(atoms_.transpose() * flatten(image));
  }

  /// The atoms, weighted by `coefficients` and added up.
  Image<T> synthesize(const Image<T>& coefficients) const {
    detail::require_length("coefficients", coefficients, atoms_.cols());
    detail::require_finite("coefficients", coefficients);
    const Vector<T> sum = atoms_ * flatten(coefficients);
    return Image<T>::Map(sum.data(), rows_, cols_);
  }

 private:
  Matrix<T> atoms_;
  Index rows_;
  Index cols_;
};

static_assert(BasisOf<Dictionary<float>, float> && BasisOf<Dictionary<double>, double>);

}  // namespace percept::inline PERCEPT_ABI
