"""Colour and matches."""
from functools import partial
from pathlib import Path

import numpy as np
import percept
import pytest
from PIL import Image

SQUARES = np.zeros((24, 48), int)
SQUARES[9:15, 9:15], SQUARES[9:15, 33:39] = 1, 2
HALVES = np.where(SQUARES > 0, 0.5, 0.2 + 0.5 * (np.arange(48) // 24))


def test_a_pillow_image_is_read_as_its_file_is(program):
    pixels = np.random.default_rng(1).integers(0, 256, (9, 12, 3), np.uint8)
    Image.fromarray(pixels).save("in.png")
    program("run", "wc2d", "in.png", "--colour", "-o", "out.npy")
    seen = percept.wc2d(Image.fromarray(pixels), colour=True)
    assert np.array_equal(seen, np.load("out.npy")) and seen._repr_png_().startswith(b"\x89PNG")
    with pytest.warns(percept.PerceptWarning, match="srgb or linear"):
        percept.wc2d(pixels, colour=True)
    assert np.array_equal(percept.wc2d(pixels, colour=True, srgb=True), seen)


def minus_ground(image, ppd, share=0.4):
    """Each half loses a share of its corner, so a match has a closed form."""
    return image - share * image[:1, [0, -1]].repeat(24, 1)


def test_a_function_is_matched_in_grey_and_in_colour():
    assert percept.match(minus_ground, HALVES, SQUARES).match == pytest.approx(0.7, abs=1e-4)
    found = percept.match(minus_ground, 100 * HALVES, SQUARES, share=0.2, range=(0, 100))
    assert (found.reference, found.shift) == pytest.approx((50, 10), abs=0.01)
    found = percept.match(minus_ground, np.dstack([HALVES, 1 - HALVES, 0 * HALVES]), SQUARES)
    assert found.match == pytest.approx([0.7, 0.3, 0], abs=2e-4)
    with pytest.warns(percept.PerceptWarning, match="nothing from 0 to 0.6"):
        found = percept.match(minus_ground, HALVES, SQUARES, high=0.6)
    assert found.match is None and found.closest == pytest.approx(0.6)
    with pytest.raises(ValueError, match="needs a mask"):
        percept.match("wc2d", HALVES)


def test_a_function_is_matched_alike_in_a_sweep_and_when_resized():
    colours = np.dstack([HALVES, 1 - HALVES / 2, 0 * HALVES])
    with pytest.warns(percept.PerceptWarning, match="lost when it becomes grey"):
        (row,) = percept.sweep(minus_ground, colours, mask=SQUARES, match=True)
    assert [row[f"match_{c}"] for c in "123"] == pytest.approx([0.7, 0.65, 0], abs=2e-4)
    told = set()
    for ppd in None, 8:
        percept.match(lambda image, ppd: told.add(ppd) or image, HALVES, SQUARES, resize=2, ppd=ppd)
    assert told == {None, 16}
    with pytest.raises(ValueError, match="twice"):
        percept.sweep("wc2d", HALVES, {"sigma-mu": [1], "sigma_mu": [2]})


def test_a_function_is_fitted_to_choices():
    np.save("mask.npy", SQUARES)
    lines = ["image,mask,response"]
    for number, (level, firsts) in enumerate({-0.2: 2, -0.15: 16, -0.1: 50, -0.05: 84}.items()):
        np.save(f"{number}.npy", HALVES + level * (SQUARES == 1))
        lines += [f"{number}.npy,mask.npy,{1 if n < firsts else 2}" for n in range(100)]
    Path("choices.csv").write_text("\n".join(lines))
    fitted = percept.fit(minus_ground, {"share": (0, 1)}, choices=["choices.csv"], ppd=8)
    assert fitted.values["share"] == pytest.approx(0.2, abs=0.005)
    assert fitted.scores.results["noise"] == pytest.approx(0.05, abs=0.003)


def test_a_sweep_varies_a_stimulus_as_the_program_does(program):
    model = "odog:display=0"
    rows = percept.sweep(model, partial(percept.stimuli.contrast_small, ppd=16),
                         {"stimulus.contrast": [0.5, 1], "padding": [0.5, 0.51]}, match=True)
    program("sweep", model, "--stimulus", "contrast-small:ppd=16", "--match", "-o", "t.csv",
            "--vary", "stimulus.contrast=0.5,1", "--vary", "padding=0.5,0.51")
    told = np.genfromtxt("t.csv", delimiter=",", names=True)
    assert [row["match"] for row in rows] == pytest.approx(told["match"])
    assert [row["stimulus.contrast"] for row in rows] == [0.5, 0.5, 1, 1]
    figure = percept.stimulus("contrast-small", ppd=16, contrast=0.5)
    assert rows[0]["shift"] == percept.match(model, figure).shift < rows[2]["shift"]
