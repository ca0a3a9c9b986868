"""Folders, resizing, idle options, and outputs that must not be lost."""
import csv
import os
import resource
import subprocess
import unittest
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

from harness import BIN, DATA, ProgramTest


def column(path, name):
    with open(path, newline="", encoding="utf-8") as file:
        return [row[name] for row in csv.DictReader(file)]


class Everyday(ProgramTest):
    def setUp(self):
        super().setUp()
        Path("in/sub").mkdir(parents=True)
        self.photo = Image.open(DATA / "camera.png").resize((60, 48))
        for turn, name in enumerate(["a10.png", "a2.png", "A1.tif"]):
            self.photo.rotate(turn).save(f"in/{name}")
        Path("in/notes.txt").write_text("Taken on 3 May\n")
        Path("in/._a2.png").write_bytes(b"\0\5\x16\7")

    def test_folders(self):
        self.warns("run wc2d in -o out --format npy", "notes.txt", "._a2.png", "sub")
        self.assertEqual(sorted(os.listdir("out")), ["A1.npy", "a10.npy", "a2.npy", "run.json"])
        assert_array_equal(np.load("out/a2.npy"), self.output("run wc2d in/a2.png"))
        self.warns("sweep wc2d in -o t.csv", "notes.txt")
        self.assertEqual(column("t.csv", "image"), ["in/A1.tif", "in/a2.png", "in/a10.png"])
        train = "train --batches 1 --n1 2 --n2 2"
        self.warns(f"{train} in -o a.npz", "notes.txt")
        self.ok(f"{train} in/A1.tif in/a2.png in/a10.png -o b.npz")
        self.assertEqual(Path("a.npz").read_bytes(), Path("b.npz").read_bytes())

    def test_a_folder_loses_nothing(self):
        self.assertEqual(self.call("run wc2d in -o in").returncode, 1)
        self.photo.save("in/a2.jpg")
        Path("in/cut.png").write_bytes(Path("in/a2.png").read_bytes()[:99])
        result = self.call("run wc2d in -o out")
        self.assertEqual(result.returncode, 1)
        self.assertIn("cut.png", result.stderr)
        self.assertEqual(set(os.listdir("out")),
                         {"A1.png", "a10.png", "a2.jpg.png", "a2.png.png", "run.json"})

    def test_training_takes_a_stack_and_whitened_images(self):
        frames = self.random.normal(size=(2, 50, 52))
        np.save("stack.npy", frames)
        np.save("0.npy", frames[0])
        np.save("1.npy", frames[1])
        for name, words in ("a", "stack.npy --raw"), ("b", "0.npy 1.npy --raw"), ("c", "stack.npy"):
            self.ok(f"train {words} --batches 2 --n1 2 --n2 2 -o {name}")
        self.assertTrue(Path("a").read_bytes() == Path("b").read_bytes() != Path("c").read_bytes())

    def test_resizing_carries_ppd_and_positions(self):
        small = self.output("convert in/a2.png").reshape(24, 2, 30, 2).mean((1, 3))
        for size in "0.5", "30", "30px", "50%":
            assert_allclose(self.output(f"convert in/a2.png --resize {size}"), small)
        np.save("small.npy", small)
        assert_allclose(
            self.output("run odog in/a2.png --resize 0.5 --ppd 8"),
            self.output("run odog small.npy --ppd 4"),
            atol=1e-3,
        )
        self.ok("stimulus ebbinghaus-pair -o pair.png")
        found = self.results("run size pair.png -o a.png --resize 0.5 --target 256,768")
        self.assertLess(found["size_ratio"], 0.98)
        self.fails("convert in/a2.png -o a.png --resize big", "--resize")

    def test_a_path_may_hold_a_comma(self):
        Path("a,b=c.npz").write_bytes((DATA / "network.npz").read_bytes())
        self.ok("sweep predictive:network=a,b=c.npz,blind-size=4 in/a2.png -o t.csv")
        self.ok("sweep predictive:blind-size=4 in/a2.png --vary network=a,b=c.npz -o u.csv")
        self.assertEqual(column("t.csv", "mean"), column("u.csv", "mean"))

    def test_idle_options_say_so(self):
        for line in [
            "compressive --static --drive 3",
            "compressive --gain 1 --drive 3",
            "compressive --fields uniform --size-spread 1",
            "orientation --lift cake --wavelength 5",
            "scale-space --no-back-solution --order 3",
            "wc2d --depth 16",
            "wc2d --variable x",
            "wc2d --compare 1,2",
        ]:
            self.warns(f"run {line} in/a2.png -o a.npy", f"{line.split()[-2]} has no effect")

    def test_a_sweep_that_runs_out_of_memory_says_so(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))

        line = "sweep wc3d in/a2.png --resize 16 --vary orientations=1,1000 --threads 1 -o t.csv"
        self.call(line, preexec_fn=limit)
        self.assertIn("out of memory", column("t.csv", "error")[1])

    def test_stdout_is_appended_to(self):
        Path("log").write_text("before\n")
        with open("log", "a", encoding="utf-8") as log:
            words = "run compressive in/a2.png -o a.png --spikes /dev/stdout".split()
            subprocess.run([BIN / "percept", *words], stdout=log, check=True)
        self.assertTrue(Path("log").read_text().startswith("before\nneuron,time_ms\n"))

    @unittest.skipUnless(os.geteuid() == 0, "needs a second group")
    def test_a_replaced_file_keeps_its_group(self):
        os.chown("in/a10.png", -1, 4321)
        self.ok("convert in/a2.png -o in/a10.png")
        self.assertEqual(os.stat("in/a10.png").st_gid, 4321)

    def test_jobs_with_one_process_id_keep_their_own_files(self):
        alone = ["unshare", "--user", "--map-root-user", "--pid", "--fork"]
        if subprocess.run(" ".join(alone) + " true", shell=True, capture_output=True).returncode:
            self.skipTest("no process namespaces here")
        for value in 0, 1:
            np.save(f"{value}.npy", np.full((500, 500), float(value)))
        for _ in range(10):
            words = [*alone, BIN / "percept", "convert"]
            jobs = [subprocess.Popen([*words, f"{v}.npy", "-o", f"o{v}.npy"]) for v in (0, 1)]
            self.assertEqual([job.wait() for job in jobs], [0, 0])
            self.assertEqual([np.load(f"o{v}.npy").mean() for v in (0, 1)], [0, 1])
