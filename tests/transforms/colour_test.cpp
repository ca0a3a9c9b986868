#include <percept/transforms/colour.hpp>

#include "support/catch.hpp"

using namespace percept;

TEST_CASE("colour spaces give the published values") {
  CHECK(srgb_to_linear(0.5) == Approx(0.214041));
  CHECK(linear_to_srgb(0.18) == Approx(0.461356));
  const Colour red = xyz_space().from_rgb({1, 0, 0});
  CHECK(red[0] / red.sum() == Approx(0.64));
  CHECK(red[1] / red.sum() == Approx(0.33));
  CHECK((to_cielab({1, 0, 0}) - Colour(53.24, 80.09, 67.20)).abs().maxCoeff() < 0.01);
  CHECK((cone_space().from_rgb(Colour::Ones()) - 1).abs().maxCoeff() < 1e-12);
  CHECK((opponent_space().from_rgb(Colour::Constant(0.3)) - Colour(0.3, 0, 0)).abs().sum() < 1e-9);
  // A light that only L cones see lies at the protanopes' point of confusion.
  const Colour protan = xyz_space().from_rgb(cone_space().to_rgb({1, 0, 0}));
  CHECK(protan[0] / protan.sum() == Approx(0.7465).margin(1e-4));
  CHECK_THROWS_AS(ColourSpace(Eigen::Matrix3d::Ones()), InvalidArgument);
}

TEMPLATE_TEST_CASE("a colour image goes to each space and back", "", float, double) {
  using T = TestType;
  ColourImage<T> image(3, 5, {0.2, 0.5, 0.001});
  image.set(1, 4, {1, -0.1, 0.7});
  for (const ColourSpace& space : {xyz_space(), cone_space(), opponent_space()}) {
    const ColourPlanes<T> planes = space.from_rgb(image);
    CHECK(planes[2](1, 4) == Approx(space.from_rgb(image(1, 4))[2]));
    CHECK((space.to_rgb(planes)(1, 4) - image(1, 4)).abs().maxCoeff() < 1e-5);
  }
  for (const Index col : {0, 4})
    CHECK((from_srgb(to_srgb(image))(1, col) - image(1, col)).abs().maxCoeff() < 1e-6);
  CHECK(luminance_of(image)(0, 0) == Approx(0.2126 * 0.2 + 0.7152 * 0.5).margin(1e-4));
  const Image<T> other = Image<T>::Zero(5, 3);
  CHECK_THROWS_AS(ColourImage<T>(other, other, image.plane(0)), InvalidArgument);
}
