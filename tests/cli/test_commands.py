"""The command-line contract: list, run, stimulus and train."""
import json
import os
import pty
import re
import subprocess
import time
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

from harness import BIN, DATA, ProgramTest

MODELS = (
    "wc2d lhe2d wc3d lhe3d compressive predictive scale-space geometry size orientation odog "
    "lodog flodog edges appearance"
).split()


class Running(ProgramTest):
    def setUp(self):
        super().setUp()
        self.ok("stimulus ebbinghaus -o figure.png --size 80 --target 20 --inducer 10 --gap 5")
        Image.open("figure.png").crop((0, 3, 80, 78)).save("figure.png")

    def test_every_model_runs_with_no_options(self):
        self.assertEqual(self.results("list")["models"], MODELS)
        for model in MODELS:
            # The figure's ground is white, of which the ODOG family would warn.
            line = f"run {model} figure.png --seed 3" + " --padding 1" * model.endswith("odog")
            report = json.loads(self.ok(f"{line} -o seen.npy --json"))
            self.assertEqual((report["model"], report["seed"]), (model, 3))
            seen = np.load("seen.npy")
            self.assertEqual(seen.shape, (75, 80))
            self.assertTrue(np.isfinite(seen).all() and seen.std() > 0.01, model)
            assert_array_equal(self.output(f"{line} --threads 1"), seen)

    def test_every_numeric_option_matters_and_is_checked(self):
        for line in [
            "wc3d",
            "lhe3d --preset general",
            "compressive --fields centre-surround",
            "compressive --fields centre-surround --solver l1",
            "predictive",
            "scale-space",
            "size",
            "orientation",
            "lodog --ppd 4 --padding auto",
            "flodog --ppd 4 --padding auto",
        ]:
            model, *fixed = line.split()
            command = f"run {model} figure.png {' '.join(fixed)}"
            settings = json.loads(self.ok(command + " -o base.npy --json"))["parameters"]
            for key, value in settings.items():
                flag = "--" + key.replace("_", "-")
                if (
                    type(value) not in (int, float)
                    or flag in fixed
                    or key in ("depth", "background", "max_pixels", "min_area")
                ):
                    continue
                with self.subTest(line=line, flag=flag):
                    other = value + 2 if type(value) is int else 0.6 * value or 1.5
                    other = 0.2 if key == "dt" else other
                    self.assertFalse(
                        np.array_equal(
                            self.output(f"{command} {flag} {other}"), np.load("base.npy")
                        )
                    )
                    self.fails(f"{command} {flag} nan -o bad.npy", flag)

    def test_mistakes_get_one_line_that_helps(self):
        np.savetxt("bytes.csv", np.asarray(Image.open("figure.png")), "%d", ",")
        for line, *causes in [
            ("", "choose from list"),
            ("run lhe4d figure.png -o a.png", "lhe4d", "lhe3d"),
            ("run lhe2d figure.png", "--output"),
            ("run lhe2d figure.png -o a.jpg", ".png"),
            ("run lhe2d figure.png -o a.png --sigma 2", "--sigma"),
            ("run lhe2d figure.png -o a.png --lambda -1", "lambda is -1"),
            ("run lhe2d figure.png -o a.png --threads 0", "--threads"),
            ("run wc2d figure.png -o a.png --preset general", "paper, published"),
            ("run lhe2d figure.png -o a.png --preset general --sigma-mu 2", "degrees"),
            ("run lhe2d bytes.csv -o a.png", "255", "--range 0,255"),
            ("run size figure.png -o a.png --target 1,1", "no target"),
            ("run size figure.png -o a.png --displacement absent/u.npy", "absent"),
            ("run compressive figure.png -o a.png --static --spikes s.csv", "--static"),
            ("run predictive figure.png -o a.png --blind-spot 500,2", "500"),
        ]:
            self.fails(line, *causes)
        assert_allclose(
            self.output("run lhe2d bytes.csv --range 0,255"), self.output("run lhe2d figure.png")
        )

    def test_doubtful_runs_get_a_warning(self):
        np.save("bytes.npy", np.asarray(Image.open("figure.png"), float))
        marked = Image.open("figure.png")
        marked.paste(255, (38, 35, 43, 40))
        marked.save("marked.png")
        for line, text in [
            ("scale-space bytes.npy", "--range 0,255"),
            ("lhe2d figure.png --dt 0.05", "--steps"),
            ("size marked.png", "fixation"),
        ]:
            self.assertIn(text, self.call(f"run {line} -o a.png").stderr)

    def test_steps_are_exact(self):
        self.assertEqual(self.results("run wc2d figure.png -o a.png --steps 70")["iterations"], 70)

    def test_progress_shows_on_a_terminal(self):
        ours, theirs = pty.openpty()
        subprocess.run(
            [BIN / "percept", "run", "wc2d", "figure.png", "-o", "a.png"], stderr=theirs, check=True
        )
        self.assertRegex(os.read(ours, 4096).decode(), r"stepping \[[#.]+\] \d+/50")
        os.close(ours)
        os.close(theirs)

    def test_every_stimulus_comes_with_a_mask(self):
        for name in self.results("list")["stimuli"]:
            self.call(f"stimulus {name} --mask mask.png -o out.npy").check_returncode()
            image = np.load("out.npy")
            mask = np.asarray(Image.open("mask.png"))
            most = 11 if name == "equal-steps" else 3
            self.assertTrue(mask.shape == image.shape[:2] and 0 < mask.max() <= most, name)

    def test_spikes_and_decoders(self):
        Image.open(DATA / "camera.png").resize((90, 70)).save("photo.png")
        found = self.results("run compressive photo.png -o a.png --spikes spikes.csv")
        spikes = np.loadtxt("spikes.csv", delimiter=",", skiprows=1)
        self.assertEqual(
            (found["neurons"], found["solver"], len(spikes)), (630, "omp", found["spikes"])
        )
        self.assertTrue((np.diff(spikes[:, 1]) >= 0).all())
        for options in [
            "--solver tv",
            "--solver l1 --weighted",
            "--basis haar --solver l1",
            "--basis fourier --static",
            "--fields off-centre",
        ]:
            self.assertLess(
                self.results(f"run compressive photo.png -o a.png {options}")["relative_error"],
                0.25,
            )

    def test_the_hermann_preset_darkens_crossings(self):
        self.call("stimulus hermann --period 33 --width 11 --offset 11 -o grid.png --mask mask.png")
        mask = np.asarray(Image.open("mask.png"))
        for options, sign in [("", -1), ("--static --solver tv", -1), ("--decode-with fields", 1)]:
            seen = self.output(f"run compressive grid.png --preset hermann {options}").clip(0, 1)
            self.assertGreater(sign * (seen[mask == 2].mean() - seen[mask == 1].mean()), 0, options)
        self.warns("run compressive grid.png -o a.png --decode-with centres", "no effect")
        self.fails("run compressive grid.png -o a.png --static --refractory 2", "--static")

    def test_edges_leaves_a_blank_image_blank(self):
        np.save("blank.npy", np.full((40, 50), 0.5))
        self.ok("run edges blank.npy -o seen.png")
        self.assertEqual(np.ptp(np.asarray(Image.open("seen.png"))), 0)

    def test_scale_space_keeps_the_mean(self):
        self.assertAlmostEqual(
            self.output("run scale-space figure.png --wiring paper --bits 6").mean(),
            self.output("convert figure.png").mean(),
            5,
        )

    def test_the_side_by_side_figure_survives_jpeg_and_warns_when_cut(self):
        self.ok("stimulus ebbinghaus-pair -o pair.png")
        Image.open("pair.png").save("pair.jpg", quality=40)
        found = self.results(
            "run size pair.jpg -o a.png --target 256,256 --target 256,768 --displacement u.npy"
        )
        assert_allclose(found["size_ratios"], [1.0517, 0.9683], atol=0.004)
        down, right = np.load("u.npy")
        self.assertGreater(down[276, 256] - down[236, 256], 1.5)
        self.assertLess(right[256, 788] - right[256, 748], -1)
        Image.open("figure.png").crop((20, 0, 60, 75)).save("cut.png")
        self.assertIn("frame cuts 2", self.call("run size cut.png -o a.png").stderr)

    def test_a_bar_fills_in_across_the_blind_spot(self):
        def fill(last):
            self.ok(f"stimulus bar -o bar.png --last {last}")
            return self.output("run predictive bar.png --raw")[14:16, 14:16].mean()

        self.assertGreater(fill(27), max(0.38, 2.5 * fill(14)))


class Training(ProgramTest):
    def test_numpy_reads_a_network_and_we_read_numpys(self):
        self.ok(
            ["train", DATA / "dogs.png", "-o", "net", "--batches", "5", "--n1", "8", "--n2", "6"]
        )
        arrays = dict(np.load("net"))
        self.assertEqual((arrays["format_version"], arrays["weights_1_0"].shape), (1, (72, 6)))
        assert_allclose(
            np.linalg.norm(arrays["weights_0_4"], axis=0), arrays["gains_0_4"][0], rtol=1e-5
        )
        self.ok("stimulus bar -o bar.png")
        np.savez("again.npz", **arrays)
        assert_array_equal(
            self.output("run predictive bar.png --network again.npz"),
            self.output("run predictive bar.png --network net"),
        )
        np.savez("newer.npz", **{**arrays, "format_version": 3})
        np.savez("part.npz", **{**arrays, "format_version": 2})
        Path("cut.npz").write_bytes(Path("net").read_bytes()[:-300])
        self.fails("run predictive bar.png -o a.png --network newer.npz", "newer.npz", "version 3")
        self.fails("run predictive bar.png -o a.png --network part.npz", "version 2", "contrast")
        self.fails("run predictive bar.png -o a.png --network cut.npz", "cut.npz", "truncated")
        self.fails("train -o bar.png bar.png", ".npz")
        self.fails("train bar.png -o small.npz", "bar.png", "46 x 46")

    def test_a_killed_training_resumes_to_the_same_file(self):
        words = ["train", DATA / "peaks.png", "--batches", "400", "--seed", "2", "--json", "-o"]
        with subprocess.Popen(
            [BIN / "percept", *words, "parts"], stdout=subprocess.DEVNULL
        ) as process:
            while not Path("parts.checkpoint").exists() and process.poll() is None:
                time.sleep(0.005)
            process.kill()
        self.assertTrue(re.search(r'"resumed_from_batch": [1-7]00', self.ok([*words, "parts"])))
        self.ok([*words, "whole"])
        self.assertEqual(Path("parts").read_bytes(), Path("whole").read_bytes())
