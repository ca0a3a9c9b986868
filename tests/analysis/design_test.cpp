#include <percept/analysis/design.hpp>
#include <percept/models/neural_field.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"

using namespace percept;
using support::max_error;
using support::mentions;

namespace {

/// percept = gain (image + pull * blurred image) + offset, whose best figures are known.
struct Linear {
  double pull, sigma;
  double gain = 1, offset = 0;

  struct Result {
    Image<double> percept;
  };
  Result operator()(const Image<double>& image) const { return {gradient(image, image) + offset}; }
  Image<double> gradient(const Image<double>& /*image*/, const Image<double>& weights) const {
    return gain * (weights + pull * gaussian_blur(weights, {sigma, Border::mirror}));
  }
};

Mask two_squares() {
  Mask mask = Mask::Zero(17, 36);
  mask.block(6, 7, 5, 4) = 1;
  mask.block(6, 25, 5, 4) = 2;
  mask(0, 0) = 7;
  return mask;
}

const Image<double> mid_grey = Image<double>::Constant(17, 36, 0.5);

}  // namespace

TEST_CASE("the plain figure is black around target 1 and white around target 2") {
  const Mask mask = two_squares();
  Image<double> halves = Image<double>::Ones(17, 36);
  halves.leftCols(18) = 0;
  CHECK(max_error(plain_figure(mid_grey, mask), (mask == 0).select(halves, 0.5)) == 0);
  CHECK(max_error(plain_figure(mid_grey, mask, true), (mask == 0).select(1 - halves, 0.5)) == 0);
}

TEST_CASE("a design reaches the known optimum of a linear model, within its limits") {
  const Mask mask = two_squares();
  const Linear model{-1, 4};
  const Image<double> slope =
      model.gradient({}, ((mask == 1).cast<double>() - (mask == 2).cast<double>()) / 20);
  const Image<double> start = noise_ground(mask, 0.4, 0, 3);
  for (const double distance : {1.0, 0.15}) {
    const Image<double> best =
        (mask == 0).select((start + distance * slope.sign()).max(0).min(1), start);
    const auto made = design_illusion(model, start, mask, {.distance = distance});
    CHECK(made.model.effect == Approx((slope * best).sum()).epsilon(0.01));
    CHECK(made.model.effect == Approx(target_difference(model(made.image).percept, mask)));
    CHECK(max_error(made.image, start) <= distance + 1e-12);
    CHECK((mask == 0 || made.image == start).all());
    CHECK((made.image >= 0 && made.image <= 1).all());
  }
  // A blurred step of 1 rises by at most 1 / (sigma sqrt(2 pi)) a pixel.
  const Image<double> soft = design_illusion(model, mid_grey, mask, {.smoothness = 3}).image;
  CHECK(max_error(soft.row(2).head(35), soft.row(2).tail(35)) < 0.134);
  CHECK(soft(2, 25) - soft(2, 10) > 0.9);
}

TEST_CASE("a field's design beats black against white, even from where it has no slope") {
  const Mask mask = two_squares();
  for (const FieldPreset preset : {FieldPreset::paper, FieldPreset::published}) {
    const auto model = lhe2d({.sigma_omega = 4, .preset = preset});
    const auto made = design_illusion(model, mid_grey.cast<float>(), mask, {.iterations = 15});
    CHECK(made.model.plain == Approx(plain_effect(model, made.image, mask)));
    CHECK(made.model.share() > 1);
  }
}

TEST_CASE("a design makes two models disagree, or shows that it could not") {
  const Mask mask = two_squares();
  const Linear narrow{-1, 1.5};
  const Linear wide{-1, 5, 100};
  const auto far_apart = design_disagreement(narrow, wide, mid_grey, mask);
  CHECK(far_apart.model.share() > 0.3);
  CHECK(far_apart.rival.share() < -0.3);
  CHECK(far_apart.rival.effect == Approx(target_difference(wide(far_apart.image).percept, mask)));
  const auto enough = design_disagreement(narrow, wide, mid_grey, mask, {.share = 0.1});
  CHECK(std::min(enough.model.share(), -enough.rival.share()) >= 0.1);
  CHECK(enough.iterations < far_apart.iterations);
  const auto twins = design_disagreement(narrow, narrow, mid_grey, mask);
  CHECK(twins.model.share() == twins.rival.share());
  CHECK_THROWS_WITH(design_disagreement(narrow, Linear{0, 1}, mid_grey, mask),
                    mentions("the rival sees no"));
}

TEST_CASE("an inverse finds the image that was seen") {
  const Image<double> hidden = 0.4 + 0.2 * support::random_image<double>(17, 36);
  const Linear model{0.5, 2};
  const Image<double> wanted = model(hidden).percept;
  const auto made = design_inverse(model, wanted);
  CHECK(max_error(made.image, hidden) < 1e-3);
  CHECK(made.error < 1e-4);
  const Linear other_units{0.5, 2, 40, -3};
  CHECK(design_inverse(other_units, wanted, {.any_units = true}).error < 1e-4);
  CHECK(design_inverse(other_units, wanted).error <
        seen_error(other_units(wanted).percept, wanted));
  CHECK(seen_error(-wanted, wanted, true) ==
        Approx(std::sqrt((wanted - wanted.mean()).square().mean())));
}

TEST_CASE("a design refuses bad input, and can be cancelled") {
  const Mask mask = two_squares();
  const Linear model{-1, 4};
  CHECK_THROWS_WITH(design_illusion(model, 3 * mid_grey, mask), mentions("the start's"));
  CHECK_THROWS_WITH(design_illusion(model, mid_grey, Mask(mask.transpose())), mentions("mask"));
  CHECK_THROWS_WITH(design_illusion(model, mid_grey, Mask(mask.min(1))), mentions("labelled 2"));
  CHECK_THROWS_WITH(design_illusion(model, mid_grey, Mask(mask.max(1))), mentions("ground"));
  CHECK_THROWS_WITH(design_illusion(model, mid_grey, mask, {.smoothness = -1}),
                    mentions("smoothness"));
  CHECK_THROWS_WITH(design_illusion(model, mid_grey, mask, {.distance = NAN}),
                    mentions("distance"));
  CHECK_THROWS_WITH(design_inverse(model, mid_grey, {.iterations = 0}), mentions("iterations"));
  CHECK_THROWS_AS(design_inverse(model, mid_grey, {}, [](const Status&) { return false; }),
                  Cancelled);
}
