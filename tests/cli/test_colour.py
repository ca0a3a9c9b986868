"""Colour in and out of the program, checked with NumPy, Pillow, tifffile, SciPy and h5py."""
import csv
import json
from itertools import product
from pathlib import Path

import h5py
import numpy as np
import scipy.io
import tifffile
from harness import ProgramTest, needs_format
from PIL import Image, ImageSequence

LUMINANCE = np.array([0.2126390, 0.7151687, 0.0721923])


def to_light(values):
    return np.where(values <= 0.04045, values / 12.92, ((values + 0.055) / 1.055) ** 2.4)


class Colour(ProgramTest):
    def setUp(self):
        super().setUp()
        self.bytes = self.random.integers(0, 256, (7, 10, 3), np.uint8)
        self.light = to_light(self.bytes / 255)
        Image.fromarray(self.bytes).save("in.png")
        np.save("in.npy", self.light)
        # Two grey squares, on a reddish and on a grey ground of one luminance.
        self.mask = np.zeros((24, 48), np.uint8)
        self.mask[9:15, 9:15], self.mask[9:15, 33:39] = 1, 2
        self.figure = np.full((24, 48, 3), 0.4)
        self.figure[:, :24][self.mask[:, :24] == 0] += [0.2, -0.2 * LUMINANCE[0] / LUMINANCE[1], 0]
        np.save("mask.npy", self.mask)
        np.save("figure.npy", self.figure)

    def close(self, found, wanted, within=1e-6):
        self.assertEqual(np.shape(found), np.shape(wanted))
        self.assertLess(np.abs(np.subtract(found, wanted)).max(), within)

    def test_a_picture_is_srgb_and_an_array_is_light(self):
        self.close(self.output("convert in.png --colour"), self.light)
        self.close(self.output("convert in.png --colour --linear"), self.bytes / 255)
        self.close(self.output("convert in.npy --colour"), self.light)
        np.save("bytes.npy", self.bytes)
        self.warns("convert bytes.npy --colour -o out.npy", "--srgb or --linear")
        self.close(np.load("out.npy"), self.bytes / 255)
        self.close(self.output("convert bytes.npy --colour --srgb"), self.light)
        self.warns("convert in.png --colour --range 0,255 -o out.png", "--srgb or --linear")
        self.close(self.output("convert in.png --colour --range 0,255 --srgb"), self.light)
        self.fails("convert in.png --colour --srgb --linear -o no.npy", "contradict")

    def test_a_grey_picture_is_grey_in_any_mode(self):
        for mode in "L", "RGB", "P":
            Image.fromarray(self.bytes[..., 0]).convert(mode).save("grey.png")
            self.close(self.output("convert grey.png --colour"), self.bytes[..., 0] / 255)

    def test_a_percept_that_is_clipped_does_not_blame_a_sound_input(self):
        self.ok("stimulus hermann -o grid.png")
        said = self.warns("run compressive grid.png --preset hermann -o out.png", "clipped")
        self.assertNotIn("--range", said)

    def test_every_format_that_can_holds_colour(self):
        for name in "out.png", "out.ppm", "out.tif", "out.mat":
            self.ok(f"convert in.npy --colour -o {name}")
            self.close(self.output(f"convert {name} --colour"), self.light)
        self.close(np.asarray(Image.open("out.png")), self.bytes)
        self.close(np.asarray(Image.open("out.ppm")), self.bytes)
        self.close(tifffile.imread("out.tif"), self.light)
        self.close(scipy.io.loadmat("out.mat")["image"], self.light)
        self.ok("convert in.npy --colour --depth 16 -o deep.png")
        self.close(self.output("convert deep.png --colour"), self.light)
        self.ok("convert in.npy --colour --linear -o linear.png")
        self.close(np.asarray(Image.open("linear.png")), 255 * self.light, 0.501)
        for name in "out.csv", "out.pgm":
            self.fails(f"run wc2d in.png --colour -o {name}", "holds no colour")

    @needs_format("HDF5")
    def test_mat_7_3_holds_colour(self):
        self.ok("convert in.npy --colour --mat-version 7.3 -o out.mat")
        with h5py.File("out.mat") as file:
            self.close(np.transpose(file["image"]), self.light)

    def test_frames_in_colour(self):
        frames = np.stack([self.bytes[..., :1].repeat(3, 2), self.bytes, 255 - self.bytes])
        tifffile.imwrite("movie.tif", frames, photometric="rgb")
        line = "run scale-space movie.tif --colour --movie"
        seen = self.output(line)
        Image.fromarray(frames[2]).save("last.png")
        self.close(seen[2], self.output("run scale-space last.png --colour"))
        self.close(seen[0].mean(), to_light(frames[0] / 255).mean())  # A grey frame is sRGB too.
        for name in "out.tif", "out.mat", "out.png":
            self.ok(f"{line} -o {name}")
        with tifffile.TiffFile("out.tif") as file:
            self.close([page.asarray() for page in file.pages], seen)
        self.close(np.moveaxis(scipy.io.loadmat("out.mat")["image"], 3, 0), seen)
        with Image.open("out.png") as movie:
            pictures = [np.asarray(frame) for frame in ImageSequence.Iterator(movie)]
        self.close(to_light(np.array(pictures) / 255), seen.clip(0, 1), 0.005)
        self.fails("run wc2d movie.tif --colour --movie -o no.npy", "cannot be stepped")

    def test_a_flat_grey_picture_comes_back_as_it_was_alone_or_in_a_movie(self):
        Image.new("L", (20, 15), 64).save("flat.png")
        for model, more in product(["appearance --ppd 8", "scale-space --colour"],
                                   ["", "--srgb", "--movie", "--srgb --movie"]):
            self.ok(f"run {model} flat.png -o out.png {more}")
            self.close(np.asarray(Image.open("out.png")), np.full((15, 20), 64), 1.5)

    def test_a_match_adds_to_a_sweep_and_changes_nothing_else(self):
        def row(more):
            self.call(f"sweep wc2d:steps=3 figure.npy --mask mask.npy -o out.csv {more}")
            with open("out.csv") as file:
                return next(csv.DictReader(file))

        plain, matched = row(""), row("--match")
        self.assertEqual({**matched, **plain}, matched)
        self.close([float(matched[f"match_{c}"]) for c in "123"],
                   self.results("match wc2d:steps=3 figure.npy --mask mask.npy")["match"])

    def test_a_folders_colours_are_never_dropped_in_silence(self):
        line = "score appearance --folder . --ppd 8 -o out"
        Path("trials.csv").write_text("image,mask,match\nfigure.npy,mask.npy,0.4")
        self.fails(line, "red, green and blue")
        Path("trials.csv").write_text("image,mask,expected\nfigure.npy,mask.npy,1")
        self.warns(line, "figure.npy is in colour")

    def test_any_brightness_model_sees_a_colour_illusion(self):
        for model in "lhe2d --sigma-omega 5", "wc2d --sigma-omega 5", "odog --ppd 2 --padding auto":
            found = self.results(f"run {model} figure.npy --colour --mask mask.npy -o seen.npy")
            seen = np.load("seen.npy")
            red, green, _ = found["colour_effect"]
            self.assertTrue(red < -0.005 and green > 0, model)
            self.close(found["colour_1"], seen[self.mask == 1].mean(0))
            self.assertLess(abs(found["effect"]), 1e-4)

    def test_the_luminance_is_the_grey_run_and_grey_stays_grey(self):
        np.save("luminance.npy", self.light @ LUMINANCE)
        grey = self.output("run wc2d luminance.npy")
        self.close(self.output("run wc2d in.npy --colour") @ LUMINANCE, grey, 1e-5)
        self.close(self.output("run wc2d luminance.npy --colour"), grey)
        np.save("thrice.npy", np.dstack([self.light[..., 0]] * 3))
        for model in "lhe2d", "lhe2d --preset published", "flodog --ppd 2 --padding auto":
            self.assertLess(np.ptp(self.output(f"run {model} thrice.npy --colour"), 2).max(), 1e-5)

    def test_a_match_looks_like_the_other_target(self):
        grey = np.where(self.mask > 0, 0.5, 0.4 + 0.2 * (np.arange(48) // 24))
        model = "wc2d:sigma-omega=5,steps=10"
        for image, more in (grey, ""), (self.figure, "--colour"):
            np.save("image.npy", image)
            found = self.results(f"match {model} image.npy --mask mask.npy --ppd 8")
            self.close(found["shift"], np.subtract(found["match"], image[10, 10]))
            self.assertGreater(np.abs(found["shift"]).max(), 0.02)
            matched = image.copy()
            matched[self.mask == 2] = found["match"]
            np.save("matched.npy", matched)
            seen = self.output(f"run wc2d matched.npy --sigma-omega 5 --steps 10 {more}")
            self.close(seen[self.mask == 1].mean(0), seen[self.mask == 2].mean(0), 1e-4)

    def test_a_match_is_in_the_units_of_the_image(self):
        grey = np.where(self.mask > 0, 128, 100 + 60 * (np.arange(48) // 24)).astype(np.uint8)
        Image.fromarray(grey).save("grey.png")
        np.save("nits.npy", 80 * to_light(grey / 255))
        line = "match wc2d:sigma-omega=5,steps=10 --mask mask.npy "
        coded = self.results(line + "grey.png --srgb")["match"]
        nits = self.results(line + "nits.npy --range 0,80")["match"]
        self.close(nits, 80 * to_light(np.array(coded)), 0.005)
        bounded = self.call(f"{line}nits.npy --range 0,80 --high {nits - 1} --json")
        self.assertIn("nothing from 0 to", bounded.stderr)
        results = json.loads(bounded.stdout)["results"]
        self.assertIsNone(results["match"])
        self.close(results["closest"], nits - 1, 1e-4)
        self.fails("match size grey.png --mask mask.npy", "judges no brightness")
        self.fails("match odog:ppd=2 grey.png --mask mask.npy --ppd 4", "twice")
