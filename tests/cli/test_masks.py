"""Masks as people save them, and the means that they give."""
import csv
import shutil
from glob import glob
from pathlib import Path

import numpy as np
from PIL import Image

from harness import ProgramTest

# With no steps this model returns its input, so every mean is known.
RUN = "run wc2d image.npy --steps 0 -o out.npy --mask"


class Masks(ProgramTest):
    def setUp(self):
        super().setUp()
        self.labels = np.zeros((32, 64), np.uint8)
        self.labels[11:22, 9:20] = 1
        self.labels[11:22, 41:52] = 2
        np.save("image.npy", np.choose(self.labels, [0.5, 0.75, 0.25]))

    def test_palette_indices_are_labels(self):
        image = Image.fromarray(self.labels, "P")
        image.putpalette([255, 255, 255, 255, 0, 0, 0, 0, 255])
        for name in "mask.png", "mask.tif":
            image.save(name)
            self.assertEqual(self.results(f"{RUN} {name}")["effect"], 0.5)
        self.assertEqual(self.ok(f"{RUN} mask.png"), "mean_1 0.75\nmean_2 0.25\neffect 0.5\n")

    def test_a_black_ground_is_ground_anywhere_in_the_palette(self):
        image = Image.fromarray(2 - self.labels, "P")
        image.putpalette([255, 255, 255, 128, 128, 128, 0, 0, 0])
        image.save("mask.png")
        self.assertEqual(self.results(f"{RUN} mask.png")["effect"], 0.5)
        np.save("shifted.npy", self.labels + 1)
        self.warns(f"{RUN} shifted.npy --compare 1,2", "label 1 covers most")

    def test_a_transparent_ground_is_ground(self):
        for paints in [255, 100, 200], [0, 0, 255]:
            layers = [np.choose(self.labels, paints), 255 * (self.labels > 0)]
            Image.fromarray(np.dstack(layers).astype("u1")).save("mask.png")
            self.assertEqual(self.results(f"{RUN} mask.png")["effect"], 0.5)

    def test_any_number_of_labels(self):
        self.labels[:3, :3] = 7
        np.save("mask.npy", self.labels)
        found = self.results(f"{RUN} mask.npy")
        self.assertEqual((found["mean_7"], "effect" in found), (0.5, False))
        self.assertEqual(self.results(f"{RUN} mask.npy --compare 7,1")["effect"], -0.25)
        self.fails(f"{RUN} mask.npy --compare 1,3", "1, 2, 7")
        Path("trials.csv").write_text("image,mask,expected\nimage.npy,mask.npy,1\n")
        self.fails("score wc2d:steps=0 --folder . -o out", "--compare")
        found = self.results("score wc2d:steps=0 --folder . -o out --compare 1,2")
        self.assertEqual(found["wc2d:steps=0"], [1, 1])

    def test_resampling_and_jpeg_are_named(self):
        for factor in 1, 127:
            for size in (256, 128), (90, 45), (1024, 512):
                mask = Image.fromarray(self.labels * factor)
                np.save("image.npy", np.zeros(size[::-1]))
                mask.resize(size, Image.NEAREST).save("mask.png")
                self.ok(f"{RUN} mask.png")
                for method in Image.BILINEAR, Image.BICUBIC, Image.LANCZOS:
                    mask.resize(size, method).save("mask.png")
                    self.assertIn("resampled", self.call(f"{RUN} mask.png").stderr)
        mask.save("mask.jpg")
        self.fails(f"{RUN} mask.jpg", "JPEG")
        Image.open("mask.jpg").save("mask.png")
        self.fails(f"{RUN} mask.png", "JPEG")

    def test_our_own_masks_are_accepted_and_unequal_areas_are_told(self):
        for name in self.results("list")["stimuli"]:
            said = self.call(f"stimulus {name} -o image.npy --mask mask.png").stderr
            areas = np.bincount(np.asarray(Image.open("mask.png")).flat)[1:]
            self.assertEqual("not equal" in said, len(areas) == 2 and 0 < areas[0] != areas[1])
            colour = "--colour" * (np.load("image.npy").ndim == 3)
            self.assertIn("mean_", self.ok(f"{RUN} mask.png {colour}"), name)

    def test_a_sweep_takes_one_mask_for_each_image(self):
        np.save("first.npy", self.labels)
        np.save("second.npy", np.roll(self.labels, 11, axis=0))
        for files, effects in [
            ("image.npy ./image.npy --mask first.npy second.npy", ["0.5", "0"]),
            ("image.npy ./image.npy --mask first.npy --mask second.npy", ["0.5", "0"]),
            ("image.npy --mask first.npy ./image.npy --mask second.npy", ["0.5", "0"]),
            ("--mask first.npy image.npy ./image.npy", ["0.5", "0.5"]),
        ]:
            self.ok(f"sweep wc2d:steps=0 {files} -o t.csv")
            with open("t.csv", newline="", encoding="utf-8") as file:
                self.assertEqual([row["effect"] for row in csv.DictReader(file)], effects)

    def test_a_sweep_pairs_folders_by_name(self):
        def sweep(files):
            said = self.call(f"sweep wc2d:steps=0 {files} -o t.csv").stderr
            with open("t.csv", newline="", encoding="utf-8") as file:
                return [(row["mask"], row["effect"]) for row in csv.DictReader(file)], said

        def save(images, masks):
            for folder, names, array in ("im", images, image), ("mk", masks, self.labels):
                shutil.rmtree(folder, ignore_errors=True)
                Path(folder).mkdir()
                for name, step in zip(names.split(), [1, -1, 1]):
                    np.save(f"{folder}/{name}", array[:, ::step])

        image = np.load("image.npy")
        for images, masks in [("white-mirrored white", "white-mirrored-m white-m"),
                              ("img1 img10", "Mask_01 Mask_10 Mask_02"),
                              ("tilt+5 tilt-5", "tilt+5mask tilt-5mask"),
                              ("white-mirrored white", "white-mirrored-mask white-mask")]:
            save(images, masks)
            wanted = [(f"mk/{name}.npy", "0.5") for name in masks.split()[:2]]
            self.assertEqual(sweep("im --mask mk"), (wanted, ""))
        listed = " ".join([*sorted(glob("im/*")), "--mask", *sorted(glob("mk/*"))])
        rows, said = sweep(listed)
        self.assertEqual((rows, "paired by name" in said), (wanted, True))
        for masks, cause in ("1 2", "no mask"), ("a-mask", "no mask"), ("a a-mask b", "several"):
            save("a b", masks)
            self.fails("sweep wc2d:steps=0 im --mask mk -o t.csv", cause)

    def test_odog_can_follow_the_ground(self):
        self.ok("stimulus white-thick --ppd 16 -o white.npy --mask mask.png")
        np.save("dark.npy", np.load("white.npy") / 16)
        line = "run odog --ppd 16 --mask mask.png -o out.npy"
        self.warns(f"{line} dark.npy", "--padding auto")
        self.assertAlmostEqual(
            self.results(f"{line} dark.npy --padding auto")["effect"],
            self.results(f"{line} white.npy")["effect"],
            3,
        )
