#include <percept/analysis/match.hpp>
#include <percept/transforms/colour.hpp>

#include "support/catch.hpp"

using namespace percept;

namespace {

/// Target 1 in the left half, and target 2 in the right.
Mask match_targets() {
  Mask mask = Mask::Zero(5, 12);
  mask.block(1, 2, 3, 2) = 1;
  mask.block(1, 8, 3, 2) = 2;
  return mask;
}

template <Real T>
Image<T> match_display(double left, double right, double target) {
  Image<T> image = Image<T>::Constant(5, 12, T(left));
  image.rightCols(6) = T(right);
  return (match_targets() > 0).select(T(target), image);
}

/// Wallach's rule, in arbitrary units: the match is target * right / left.
template <Real T>
Image<T> ratio_to_ground(Image<T> image) {
  image.leftCols(6) /= T(image(0, 0));
  image.rightCols(6) /= T(image(0, 11));
  return 40 * image.sqrt();
}

}  // namespace

TEMPLATE_TEST_CASE("a grey match follows the ratio rule, or says that there is none", "", float,
                   double) {
  using T = TestType;
  const Mask mask = match_targets();
  const auto found = match(&ratio_to_ground<T>, match_display<T>(0.2, 0.5, 0.3), mask);
  CHECK(found.value.value_or(0) == Approx(0.75).margin(2e-5));
  CHECK(found.reference == Approx(0.3));
  CHECK(found.runs < 20);

  const auto falling = [](const Image<T>& image) {
    struct {
      Image<T> percept;
    } result{-ratio_to_ground(image)};
    return result;
  };
  CHECK(match(falling, match_display<T>(50, 20, 30), mask).value.value_or(0) ==
        Approx(12).margin(1e-3));

  const Image<T> beyond = match_display<T>(0.1, 0.5, 0.3);
  const auto none = match(&ratio_to_ground<T>, beyond, mask);
  CHECK(!none.value);
  CHECK(none.closest == 1);
  CHECK(none.residual < 0);
  CHECK(match(&ratio_to_ground<T>, beyond, mask, {.high = 2}).value.value_or(0) ==
        Approx(1.5).margin(4e-5));

  const auto same = [](const Image<T>& image) { return image; };
  CHECK(match(same, beyond, mask).value.value_or(0) == Approx(0.3).margin(1e-5));
  CHECK(!match([](const Image<T>& image) -> Image<T> { return 0 * image; }, beyond, mask).value);
  CHECK_THROWS_AS(match(same, beyond, Mask(mask.min(1))), InvalidArgument);
  CHECK_THROWS_AS(match(same, beyond, mask, {.low = 2}), InvalidArgument);
}

TEMPLATE_TEST_CASE("a colour match follows von Kries's rule in the cones", "", float, double) {
  using T = TestType;
  const ColourSpace cones = cone_space();
  const auto von_kries = [&](const ColourImage<T>& image) {
    ColourPlanes<T> planes = cones.from_rgb(image);
    for (Image<T>& plane : planes) plane = ratio_to_ground(plane);
    return cones.to_rgb(planes);
  };
  const Colour left(0.5, 0.3, 0.2);
  const Colour right(0.3, 0.35, 0.4);
  const Colour target(0.4, 0.3, 0.25);
  const auto plane = [&](Index c) { return match_display<T>(left[c], right[c], target[c]); };
  const ColourImage<T> image(plane(0), plane(1), plane(2));
  const Colour wanted =
      cones.to_rgb(cones.from_rgb(target) * cones.from_rgb(right) / cones.from_rgb(left));
  const auto found = match(von_kries, image, match_targets());
  CHECK((found.value.value_or(Colour::Zero()) - wanted).abs().maxCoeff() < 5e-5);
  CHECK(!match(von_kries, image, match_targets(), {.high = 0.9 * wanted.maxCoeff()}).value);
  const auto colour_blind = [](const ColourImage<T>& x) { return ColourImage<T>(luminance_of(x)); };
  CHECK(!match(colour_blind, image, match_targets()).value);
}

TEST_CASE("a percept that is rounded has a match, and one that jumps past it has none") {
  const auto rounded = [](Image<double> image) -> Image<double> {
    image.rightCols(6) += 0.1;
    return (255 * image).round() / 255;
  };
  const Image<double> grey = match_display<double>(0.2, 0.5, 0.41);
  CHECK(match(rounded, grey, match_targets()).value.value_or(0) == Approx(0.31).margin(0.004));
  const auto found = match(
      [&](const ColourImage<double>& x) {
        return ColourImage<double>(rounded(x.plane(0)), rounded(x.plane(1)), rounded(x.plane(2)));
      },
      ColourImage<double>(grey, grey + 0.1, grey + 0.2), match_targets());
  CHECK((found.value.value_or(Colour::Zero()) - Colour(0.31, 0.41, 0.51)).abs().maxCoeff() < 0.004);

  const auto threshold = [](Image<double> image) {
    image.rightCols(6) = (image.rightCols(6) > 0.6).cast<double>();
    return image;
  };
  CHECK(!match(threshold, grey, match_targets()).value);
}
