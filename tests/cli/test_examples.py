"""Each example shows what it says, and each paper program keeps the contract."""
import csv
from pathlib import Path

from harness import ROOT, ProgramTest
from PIL import Image


class Examples(ProgramTest):
    def printed(self, name):
        lines = self.ok("", f"example_{name}").splitlines()
        return {line.split(": ")[0]: float(line.split(": ")[1]) for line in lines}

    def test_the_readme_shows_a_compiled_example(self):
        snippet = (ROOT / "README.md").read_text().split("```cpp\n")[1].split("```")[0]
        self.assertIn(snippet, (ROOT / "examples/white.cpp").read_text())
        self.assertIn("differ by 0.18", self.ok("", "example_white"))

    def test_demo_and_progress(self):
        self.ok("", "example_demo")
        self.assertEqual(Path("demo.html").read_text().count("<img"), 30)
        self.assertIn("stepping 1\n", self.ok("", "example_progress"))

    def test_a_learned_dictionary_beats_an_untrained_one(self):
        error = self.printed("learned_dictionary")
        self.assertLess(error["learned"], 0.6 * error["untrained"])

    def test_the_default_network_fills_in(self):
        fill, pixels, active = self.printed("blind_spot").values()
        self.assertTrue(fill > 0.38 and pixels == 24 and 0 < active < 16)

    def test_more_spikes_give_a_better_image(self):
        short, medium, long, ideal = self.printed("spiking_scale_space").values()
        self.assertTrue(short < medium < long and long > ideal - 1)

    def test_the_gabor_field_sees_what_the_plane_cannot(self):
        effect = self.printed("gabor_field")
        self.assertTrue(abs(effect["plane"]) < 0.002 < effect["Gabor"])

    def test_a_designed_illusion_beats_black_against_white(self):
        designed, plain = self.printed("design").values()
        self.assertTrue(designed > 1.3 * plain > 0 and Path("illusion.png").exists())

    def test_own_kernel(self):
        same, different = self.printed("own_kernel").values()
        self.assertTrue(abs(same) < 0.1 < different)

    def test_own_parts(self):
        effects = self.printed("own_parts")
        self.assertEqual(len(set(effects.values())), 7)
        self.assertGreater(min(effects.values()), 0.002)

    def test_field_in_time(self):
        trail, euler, midpoint = self.printed("field_in_time").values()
        self.assertTrue(trail > 0.02 and midpoint < euler / 3)
        with Image.open("trail.png") as movie:
            self.assertEqual(movie.n_frames, 21)

    def test_refit(self):
        values = self.printed("refit")
        self.assertEqual(list(values), ["mean-width", "weight1", "weight2", "weight3"])
        self.assertNotEqual(list(values.values()), [0.25, 1, 1, 1])

    def test_each_paper_from_its_parts_equals_the_ready_made_model(self):
        for paper in sorted((ROOT / "examples/papers").glob("*.cpp")):
            with self.subTest(paper.stem):
                last = self.ok("", f"from_parts_{paper.stem}").splitlines()[-1].split(": ")
                self.assertEqual(last[0], "difference from the ready-made model")
                self.assertLess(float(last[1]), 1e-4)

    def test_own_solver(self):
        error = self.printed("own_solver")
        self.assertLess(error["hard thresholding"], 1.5 * error["OMP"])
        self.assertLess(error["weighted L1"], error["OMP"])

    def test_a_closed_loop_holds_its_rate(self):
        rate, voltage = self.printed("spiking_loop").values()
        self.assertTrue(36 < rate < 44 and 0 < voltage < 1)

    def test_lasso(self):
        weight, gap, columns, own = self.printed("lasso").values()
        self.assertTrue(1.95 < weight < 2 and gap <= 1e-6 and columns == 1)
        self.assertAlmostEqual(own, 0.9, places=4)

    def test_sweep(self):
        psnr = self.printed("sweep")
        self.assertGreater(psnr["quiet"], psnr["noisy"])
        self.assertEqual(Path("noise.csv").read_text().count("\n"), 9)

    def test_poggendorff(self):
        found = self.printed("poggendorff")
        self.assertTrue(185 < found["Gaussian degrees"] < 210)
        self.assertGreater(found["beta 0.10 degrees"], 540)
        self.assertLess(found["beta 0.10 amplitude"], found["Gaussian amplitude"] / 4)
        self.assertTrue(0 < found["across degrees"] < 360 < 540 < found["along degrees"])


class Papers(ProgramTest):
    """raman2017 takes minutes even with --quick; its experiments are in models/predictive."""

    def test_claims_and_pages(self):
        for paper, failure in [
            ("bertalmio2020", "brightness, WC-3D, preset paper"),
            ("barranca2018", "crossings come out darker (the Hermann illusion)"),
            ("zucker_hummel", "the ON/OFF split is what makes the back-solution stable"),
            ("franceschiello2019", "small, distant inducers shrink the target"),
        ]:
            self.ok(f"--out {paper}/new --quick", paper)
            with open(f"{paper}/new/claims.csv", newline="", encoding="utf-8") as file:
                header, *claims = csv.reader(file)
            self.assertEqual(header, ["claim", "paper", "measured", "verdict"])
            verdicts = {row[0]: row[3] for row in claims}
            decided = set(verdicts.values()) - {"undecided"}
            self.assertEqual(decided, {"reproduced", "not reproduced"})
            self.assertEqual(verdicts[failure], "not reproduced")
            self.assertIn("<svg", Path(f"{paper}/new/index.html").read_text())
            self.assertTrue(list(Path(f"{paper}/new/figures").glob("*.png")))
