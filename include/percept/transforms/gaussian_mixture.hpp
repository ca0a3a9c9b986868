/// \file
/// Connectivity at several scales: w = sum of c_i G(sigma_i). A weight c_i may be negative.
#pragma once

#include <percept/transforms/gaussian.hpp>

namespace percept::inline PERCEPT_ABI {

/// A weighted sum of Gaussians. A Kernel.
class GaussianMixture {
 public:
  /// One term of the sum.
  struct Part {
    double weight;          ///< c_i
    GaussianKernel kernel;  ///< G(sigma_i)
  };

  /// \throws InvalidArgument if a weight is not finite.
  explicit GaussianMixture(std::vector<Part> parts) : parts_(std::move(parts)) {
    for (const Part& part : parts_) detail::require_within("weight", part.weight, -1e6, 1e6);
  }

  /// The terms it was made with.
  const std::vector<Part>& parts() const { return parts_; }

  /// The same, for the fast paths.
  std::vector<GaussianTerm> gaussians() const {
    std::vector<GaussianTerm> terms;
    terms.reserve(parts_.size());
    for (const Part& part : parts_) terms.push_back({part.weight, part.kernel.options()});
    return terms;
  }

  /// Smooths `field` in place.
  template <Real T>
  void smooth(Volume<T>& field) const {
    add_up(field, false);
  }

  /// Its transpose.
  template <Real T>
  void smooth_adjoint(Volume<T>& field) const {
    add_up(field, true);
  }

 private:
  template <Real T>
  void add_up(Volume<T>& field, bool adjoint) const;

  std::vector<Part> parts_;
};

static_assert(SumOfGaussiansOf<GaussianMixture, float> &&
              SumOfGaussiansOf<GaussianMixture, double>);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/transforms/gaussian_mixture.ipp>
#endif
