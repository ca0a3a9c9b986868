"""Gradients and designs."""
import numpy as np
import percept
import pytest
from scipy.ndimage import gaussian_filter

SQUARES = np.zeros((24, 48), int)
SQUARES[9:15, 9:15], SQUARES[9:15, 33:39] = 1, 2


@pytest.mark.parametrize("name", [
    "wc2d", "lhe2d:preset=published", "lhe2d:preset=general,ppd=4", "wc3d:orientations=4",
    "lhe3d:orientations=4,kernel=along,steps=3", "odog:ppd=2,padding=auto", "lodog:ppd=2",
    "flodog:ppd=2", "scale-space:noise=0.3,saturation=0.1", "appearance:ppd=8", "appearance:ppd=9"])
def test_a_gradient_is_that_of_the_run(name, image):
    if name.endswith("=9"):
        image = np.dstack([image, image[::-1], image[:, ::-1]])
    model = percept.Model(name)
    weights = np.random.default_rng(2).normal(size=image.shape)
    slope = model.gradient(image, weights, seed=3)
    way = 2e-4 * slope / slope.std()
    ahead, behind = (np.sum(weights * model(image + d, seed=3).percept) for d in (way, -way))
    assert ahead - behind == pytest.approx(2 * np.sum(slope * way), rel=0.02)


def test_a_gradient_is_refused_with_its_cause(image):
    for model, weights, cause in [(percept.Model("edges"), image, "edges has no gradient"),
                                  (percept.Model("wc2d"), np.dstack([image] * 3), "is grey"),
                                  (percept.Model("wc2d"), image.T, "weights is 46 x 33"),
                                  (percept.Model("wc2d"), image * np.nan, "weights"),
                                  (percept.Model("wc2d", resize=0.5), image, "apply resize")]:
        with pytest.raises(ValueError, match=cause):
            model.gradient(image, weights)


def test_a_design_is_the_programs(program):
    np.save("mask.npy", SQUARES)
    told = program("design", "wc2d:sigma-omega=4", "noise", "--mask", "mask.npy", "-o", "made.npy",
                   "--judge", "lhe2d", "--smoothness", 1, "--seed", 2)["results"]
    steps = []
    made = percept.design(percept.Model("wc2d", sigma_omega=4), mask=SQUARES, judge=percept.lhe2d,
                          smoothness=1, seed=2, progress=lambda done, total: steps.append(done))
    assert np.array_equal(made, np.load("made.npy")) and len(steps) > 1
    assert [row["effect"] for row in made.models] == told["effects"]


def test_a_design_keeps_the_curve_of_its_start_and_the_ppd_of_its_mask():
    made = percept.design("wc2d:sigma-omega=4", np.full(SQUARES.shape, 0.5), mask=SQUARES,
                          srgb=True, judge=[])
    assert made.image[SQUARES > 0] == pytest.approx(0.5)
    named = percept.design("odog", mask={"target_mask": SQUARES, "ppd": 2}, judge=[])
    assert named.results == percept.design("odog:ppd=2", mask=SQUARES, judge=[]).results | {
        "models": ["odog"]}


def test_a_function_with_a_gradient_designs():
    def surround(image, ppd):
        return image - gaussian_filter(image, ppd)

    grey = {"img": np.full(SQUARES.shape, 0.5), "target_mask": SQUARES, "ppd": 6}
    with pytest.raises(ValueError, match="surround has no gradient"):
        percept.design(surround, grey)
    surround.gradient = lambda image, ppd, weights: surround(weights, ppd)
    made = percept.design(surround, grey, against="wc2d:sigma-omega=2", judge=[])
    seen = surround(made.image, 6)
    assert seen[SQUARES == 1].mean() - seen[SQUARES == 2].mean() == pytest.approx(
        made.results["effect"], rel=1e-4)
    assert made.results["share"] > 0.2 and made.results["against_share"] < -0.2
