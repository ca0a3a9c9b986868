"""Models and stimuli, against the program."""
import inspect
import io
import pickle
import warnings
from pathlib import Path

import joblib
import numpy as np
import percept
import pytest
from PIL import Image


def same(a, b):
    np.testing.assert_array_equal(a, b)


@pytest.mark.parametrize("name", percept.models.__all__)
def test_every_model_equals_the_program(name, program):
    figure = percept.stimulus("ebbinghaus", size=200)["img"]
    np.save("in.npy", figure)
    told = program("run", name.replace("_", "-"), "in.npy", "-o", "out.npy", "--seed", 3)
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        seen = getattr(percept, name)(figure, seed=3)
    same(seen.percept, np.load("out.npy"))
    assert [str(w.message) for w in said] == seen.results["warnings"]
    assert len(seen.results.pop("warnings")) == len(told["results"].pop("warnings"))
    del told["results"]["seconds"]
    assert seen.results == told["results"]
    keywords = {key.rstrip("_") for key in inspect.signature(getattr(percept, name)).parameters}
    for_files = {"input", "output", "depth", "mat_version", "format", "movie", "fps"}
    if name[-2:] in ("2d", "3d"):
        for_files |= {"time_course", "steps_per_frame"}
    assert set(told["parameters"]) - keywords == for_files


def test_arrays_equal_the_programs_files(program, image):
    figure = percept.stimulus("ebbinghaus", size=200)["img"]
    np.save("in.npy", figure)
    program("run", "size", "in.npy", "-o", "out.npy", "--displacement", "u.npy")
    same(percept.size(figure).displacement, np.load("u.npy"))
    np.save("in.npy", image)
    program("run", "compressive", "in.npy", "-o", "out.npy", "--spikes", "spikes.csv")
    seen = percept.compressive(image, spikes=Path("again.csv"))
    same(seen.spikes, np.loadtxt("spikes.csv", delimiter=",", skiprows=1))
    assert Path("again.csv").read_text() == Path("spikes.csv").read_text()
    with pytest.raises(ValueError, match="spikes must be a path"):
        percept.compressive(image, spikes=image)


@pytest.mark.parametrize("dtype", ["?", "u1", ">u2", "<u4", "i2", "f2", ">f4", "f8"])
@pytest.mark.parametrize("channels", [(), (3,), (4,)])
def test_arrays_are_read_as_files_are(dtype, channels):
    values = np.random.default_rng(2).uniform(size=(9, 14, *channels))
    kind = np.dtype(dtype).kind
    array = (values > 0.5 if kind == "b" else values if kind == "f"
             else values * np.iinfo(dtype).max).astype(dtype)
    np.save("in.npy", array)
    wanted = percept.wc2d("in.npy", steps=1).percept
    wide = np.repeat(array, 2, axis=1)
    for layout in (array, np.asfortranarray(array), wide[:, ::2], array[::-1].copy()[::-1]):
        same(percept.wc2d(layout, steps=1).percept, wanted)


def test_whatever_is_like_an_array(image):
    class Tensor:
        def __array__(self):
            return image

    wanted = percept.wc2d(image).percept
    for like in (image.tolist(), Tensor(), image.astype(np.longdouble), image.astype(object),
                 image[None], memoryview(image), {"img": image}, np.ma.array(image)):
        same(percept.wc2d(like).percept, wanted)
    same(percept.wc2d([[0, 1], [1, 0]]).percept, percept.wc2d(1 - np.eye(2)).percept)
    same(percept.wc2d(np.broadcast_to(image[0], (5, 46))).percept,
         percept.wc2d(np.tile(image[0], (5, 1))).percept)


@pytest.mark.parametrize("mode", ["P", "1", "LA", "RGBA"])
def test_a_pillow_image_is_its_file(mode):
    colours = np.random.default_rng(3).integers(0, 256, (9, 14, 3), np.uint8)
    picture = Image.fromarray(colours).convert(mode)
    picture.save("in.png")
    same(percept.wc2d(picture).percept, percept.wc2d("in.png").percept)


@pytest.mark.parametrize("bad, cause", [
    (np.full((4, 4), np.nan), "finite"), (np.zeros((0, 4)), "empty"), (0.5, "single number"),
    (np.ones((4, 4), complex), "real numbers"), (None, "real numbers"), ("none.png", "none.png"),
    (np.ma.masked_equal(np.eye(4), 1), "masked"), ({"image": 1}, "without 'img'"),
    (np.ones((5, 6, 7)), "frame=0"), (255 * np.eye(4), r"range=\(0, 255\)"),
    ({"img": np.eye(4), "ppd": (8, 16)}, "square")])
def test_bad_images(bad, cause):
    with pytest.raises(ValueError, match=cause):
        percept.lhe2d(bad)


@pytest.mark.parametrize("options, cause", [
    ({"sigma_omga": 1}, "mean 'sigma_omega'.*lambda_"), ({"steps": 1.5}, "steps.*whole"),
    ({"steps": True}, "steps.*whole"), ({"m": float("nan")}, "finite"), ({"seed": -1}, "seed"),
    ({"preset": "mine"}, "paper, published"), ({"width1": 1}, 'needs preset="general"'),
    ({"dt": [1, 2]}, "dt"), ({"progress": 3}, "progress"), ({"srgb": "no"}, "true or false")])
def test_bad_options(options, cause, image):
    with pytest.raises(ValueError, match=cause) as error:
        percept.lhe2d(image, **options)
    assert "--" not in str(error.value)


def test_options_in_every_form(image):
    wanted = percept.lhe2d(image, lambda_=0.6, steps=3).percept
    assert not np.array_equal(wanted, percept.lhe2d(image, steps=3).percept)
    for seen in (percept.run("lhe2d:lambda=0.6,steps=9", image, steps=np.int8(3), dt=None),
                 percept.run("lhe2d", image * 8, range=(0, 8), **{"lambda": 0.6, "steps": 3.0}),
                 percept.Model("lhe2d", lambda_=np.float64(0.6))(image, steps=3)):
        same(seen.percept, wanted)
    with pytest.raises(ValueError, match="choose from.*lhe3d"):
        percept.run("lhe4d", image)


def test_one_position_or_several():
    figure = percept.stimulus("ebbinghaus", size=200)
    one = percept.size(figure, preset="general", target=(100, 100)).results["size_ratios"]
    for target in ([(100, 100)], np.array([[100, 100]]), "100,100"):
        assert percept.size(figure, preset="general", target=target).results["size_ratios"] == one


def test_warnings_point_at_the_caller(image):
    with pytest.warns(percept.PerceptWarning, match='padding="auto"') as said:
        percept.odog(image / 10)
    assert (said[0].filename, said[0].message.code) == (__file__, "far-padding")


def test_a_stimulus_brings_its_resolution(program):
    white = percept.stimulus("white-thick", ppd=16)
    program("stimulus", "white-thick", "--ppd", 16, "-o", "in.npy", "--mask", "mask.npy")
    same(white["img"], np.load("in.npy"))
    same(white["target_mask"], np.load("mask.npy"))
    same(percept.stimuli.white_thick(ppd=(16, 16))["img"], white["img"])
    told = program("run", "flodog", "in.npy", "--ppd", 16, "--mask", "mask.npy", "-o", "out.npy")
    assert percept.flodog(white, mask=white).results["effect"] == told["results"]["effect"]
    same(percept.flodog({**white, "ppd": (16, 16)}).percept, np.load("out.npy"))
    same(percept.flodog({**white, "ppd": 99}, ppd=16).percept, np.load("out.npy"))
    assert percept.flodog(white, resize=0.5).results["resized_ppd"] == 8


def test_models_and_results_pickle(image):
    model = percept.Model("compressive", solver="tv")
    wanted = model(image)
    for seen in (pickle.loads(pickle.dumps(wanted)), pickle.loads(pickle.dumps(model))(image),
                 pickle.loads(pickle.dumps(percept.compressive))(image, solver="tv"),
                 *joblib.Parallel(2)(joblib.delayed(model)(image) for _ in range(2))):
        same(seen.percept, wanted.percept)
        same(seen.spikes, wanted.spikes)
        assert seen.results == wanted.results


def test_a_result_shows_its_picture(image):
    seen = percept.wc2d(image)
    shown = np.asarray(Image.open(io.BytesIO(seen._repr_png_())))
    np.testing.assert_allclose(shown / 255, seen.percept.clip(0, 1), atol=0.51 / 255)


def test_geometry_finds_lines_and_a_mask_picks_among_them():
    figure = percept.stimulus("measured-muller-lyer", size=300)
    assert len(percept.geometry(figure["img"]).results["length_ratios"]) == 10
    picked = percept.geometry(figure["img"], mask=figure["target_mask"]).results
    outward, inward = picked["length_ratios"]
    assert outward > 1 > inward and picked["effect"] == pytest.approx(outward / inward - 1)
    assert len(percept.score("geometry", scale=0.5).tables["effects"]) == 55
