"""percept run on many frames: movies, and the time course of one image."""
import json
import os
import subprocess
from pathlib import Path

import h5py
import numpy as np
import scipy.io
import tifffile
from harness import BIN, ProgramTest, needs_format
from PIL import Image, ImageSequence


def frames_of(path):
    with Image.open(path) as movie:
        return np.array([np.array(frame.convert("L")) for frame in ImageSequence.Iterator(movie)])


def save_animation(path, frames):
    first, *rest = map(Image.fromarray, frames)
    first.save(path, save_all=True, append_images=rest)


class Movies(ProgramTest):
    def setUp(self):
        super().setUp()
        self.frames = self.random.integers(40, 215, (6, 21, 30), dtype=np.uint8)
        np.save("movie.npy", self.frames)

    def test_the_field_is_carried_on_as_the_closed_form_says(self):
        greys = [0.2, 0.7, 0.7, 0.4, 0.9]
        np.save("flat.npy", np.ones((5, 8, 11)) * np.reshape(greys, (5, 1, 1)))
        found = self.results("run lhe2d flat.npy -o out.npy --steps-per-frame 2")
        level = greys[0]
        for grey, seen in zip(greys, np.load("out.npy"), strict=True):
            level = grey + (level - grey) * (1 - 0.15 * 1.7) ** 2
            np.testing.assert_allclose(seen, level, atol=1e-5)
        self.assertEqual((found["frames"], found["iterations"]), (5, [2, 4, 6, 8, 10]))
        np.testing.assert_allclose(found["time"], 0.3 * np.arange(1, 6))

    def test_every_container_gives_the_same(self):
        expected = self.output("run wc2d movie.npy --movie")
        np.savez("plain.npz", self.frames)
        np.savez_compressed("packed.npz", self.frames)
        np.savez("columns.npz", np.asfortranarray(self.frames))
        scipy.io.savemat("movie.mat", {"m": self.frames.transpose(1, 2, 0)}, do_compression=True)
        tifffile.imwrite("movie.tif", self.frames)
        save_animation("movie.png", self.frames)
        os.mkdir("folder")
        for i, frame in enumerate(self.frames):
            Image.fromarray(frame).save(f"folder/{4 * i}.png")
        for name in ("plain.npz", "packed.npz", "columns.npz", "movie.mat", "movie.tif",
                     "movie.png", "folder"):
            np.testing.assert_array_equal(self.output(f"run wc2d {name} --movie"), expected, name)

    @needs_format("HDF5")
    def test_matlab_7_3(self):
        with h5py.File("movie.mat", "w", userblock_size=512) as file:
            file["m"] = self.frames.transpose(0, 2, 1)
            file["m"].attrs["MATLAB_class"] = np.bytes_("uint8")
        with open("movie.mat", "r+b") as file:
            file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
        np.testing.assert_array_equal(self.output("run wc2d movie.mat --movie"),
                                      self.output("run wc2d movie.npy --movie"))

    def test_other_programs_read_what_it_writes(self):
        seen = self.output("run wc2d movie.npy --movie")
        for name in "out.mat", "out.tif", "out.png --fps 4":
            self.ok(f"run wc2d movie.npy --movie -o {name}")
        np.testing.assert_array_equal(scipy.io.loadmat("out.mat")["image"].transpose(2, 0, 1), seen)
        np.testing.assert_array_equal(tifffile.imread("out.tif"), seen.astype("f4"))
        np.testing.assert_array_equal(frames_of("out.png"), np.round(255 * seen))
        with Image.open("out.png") as movie:
            self.assertEqual(movie.info["duration"], 250)
        np.testing.assert_array_equal(self.output("convert out.tif --frame 5"), seen[5])

    @needs_format("GIF")
    def test_gif(self):
        save_animation("movie.gif", self.frames)
        self.ok("run wc2d movie.gif --movie -o out.gif --fps 5")
        seen = self.output("run wc2d movie.npy --movie")
        np.testing.assert_allclose(frames_of("out.gif"), 255 * seen, atol=0.501)
        with Image.open("out.gif") as movie:
            self.assertEqual((movie.info["duration"], movie.info["loop"]), (200, 0))

    def test_a_time_course_ends_in_the_usual_result(self):
        self.ok("stimulus white -o white.npy --mask mask.npy")
        last = self.output("run lhe2d white.npy --steps 5")
        found = self.results("run lhe2d white.npy -o course.npy --steps 5 --time-course "
                             "--steps-per-frame 2 --mask mask.npy")
        course = np.load("course.npy")
        self.assertEqual(found["iterations"], [0, 2, 4, 5])
        np.testing.assert_allclose(course[0], np.load("white.npy"), atol=1e-7)
        np.testing.assert_array_equal(course[-1], last)
        self.assertTrue(np.all(np.diff(np.abs(found["effect"])) > 0))

    def test_a_model_without_time_sees_each_frame_afresh(self):
        seen = self.output("run scale-space movie.npy --movie")
        np.testing.assert_array_equal(seen[3], self.output("run scale-space movie.npy --frame 3"))
        self.warns("run odog movie.npy -o out.png --movie --ppd 2", "stretched")

    def test_an_automatic_range_is_that_of_the_whole_movie(self):
        np.save("steps.npy", np.ones((5, 8, 11)) * np.arange(10, 60, 10).reshape(5, 1, 1))
        seen = self.output("run scale-space steps.npy --movie --range auto")
        np.testing.assert_allclose(seen[:, 0, 0], np.linspace(0, 1, 5), atol=1e-6)

    def test_mistakes(self):
        Path("out.npy").write_text("kept")
        self.fails("run wc2d movie.npy -o out.npy", "--frame 0", "--movie")
        self.fails("run wc2d movie.npy -o out.csv --movie", ".csv", ".gif")
        self.fails("run wc2d movie.npy -o out.npy --steps-per-frame 0", "--steps-per-frame")
        self.fails("run wc2d movie.npy -o out.npy --movie --time-course", "one image")
        self.fails("run wc2d movie.npy -o out.npy --movie --frame 1", "--frame")
        self.fails("run wc2d movie.npy -o out.png --movie --fps 0", "fps")
        self.fails("run wc2d movie.npy -o out.npy --steps-per-frame 1 --dt 1 --m 0.5", "swings")
        self.fails("run wc2d clip.mp4 -o out.npy --movie", "ffmpeg")
        spoilt = self.frames / 255
        spoilt[4, 2, 3] = np.nan
        np.save("spoilt.npy", spoilt)
        self.fails("run wc2d spoilt.npy -o out.npy --movie", "spoilt.npy", "finite")
        np.savez("flipped.npz", self.frames)
        damaged = bytearray(Path("flipped.npz").read_bytes())
        damaged[1000] ^= 1
        Path("flipped.npz").write_bytes(damaged)
        self.fails("run wc2d flipped.npz -o out.npy --movie", "checksum")
        os.mkdir("mixed")
        np.save("mixed/1.npy", self.frames[0])
        np.save("mixed/2.npy", self.frames[0].T)
        self.fails("run wc2d mixed -o out.npy --movie", "2.npy", "30 x 21")

    def test_memory_does_not_grow_with_the_frames(self):
        def peak(count, save, name):
            save(name, self.random.random((count, 128, 128), "f4"))
            line = f"run wc2d {name} -o out.tif --steps-per-frame 2 --json".split()
            # A child's peak starts at its parent's size, so a small program stands between.
            done = subprocess.run(["/usr/bin/time", "-f", "%M", BIN / "percept", *line],
                                  capture_output=True, check=True)
            self.assertEqual(json.loads(done.stdout)["results"]["frames"], count)
            return int(done.stderr.split()[-1]) / 1000

        if not os.path.exists("/usr/bin/time"):
            self.skipTest("it needs GNU time")
        for save, name in (np.save, "m.npy"), (np.savez, "m.npz"), (tifffile.imwrite, "m.tif"):
            self.assertLess(peak(600, save, name), peak(60, save, name) + 10, name)  # Of 35 more.


class FieldOptions(ProgramTest):
    def test_slope_and_kernel(self):
        np.save("image.npy", self.random.uniform(0.3, 0.7, (20, 26)))
        line = "run lhe3d image.npy --orientations 4 --steps 2 "
        seen = [self.output(line + more) for more in (
            "", "--slope 8", "--kernel along", "--kernel across", "--kernel along --beta 0.3")]
        self.assertEqual(len({image.tobytes() for image in seen}), 5)
        np.testing.assert_array_equal(self.output(line + "--kernel along --flow-time 50"), seen[2])
        self.warns(line + "-o out.npy --beta 0.1", "--beta has no effect")
        self.fails(line + "-o out.npy --slope 0", "slope")
        self.fails(line + "-o out.npy --kernel along --preset general", "--kernel")
