/// \file
/// The lift that keeps an image in the plane.
#pragma once

#include <percept/core/adjoints.hpp>

namespace percept::inline PERCEPT_ABI {

/// One channel, which is the image. A Lift.
struct IdentityLift {
  /// `image` as a volume.
  template <ImageLike E>
  Volume<ScalarOf<E>> lift(const E& image) const {
    return Volume(detail::checked_image(image));
  }

  /// The only channel of `field`.
  template <Real T>
  Image<T> project(const Volume<T>& field) const {
    detail::require_within("channels", field.channels(), 1, 1);
    return field.plane(0);
  }

  /// The transpose of lift(), which is project().
  template <Real T>
  Image<T> lift_adjoint(const Volume<T>& weights) const {
    return project(weights);
  }

  /// The transpose of project(), which is lift().
  template <Real T>
  Volume<T> project_adjoint(const Image<T>& weights) const {
    return lift(weights);
  }
};

static_assert(LiftOf<IdentityLift, float> && LiftOf<IdentityLift, double>);

}  // namespace percept::inline PERCEPT_ABI
