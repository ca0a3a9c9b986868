"""percept score, fit and sweep."""
import csv
import os
import subprocess
import time
import unittest
from pathlib import Path

import numpy as np

from harness import BIN, DATA, ProgramTest

MPIEXEC = os.environ.get("PERCEPT_MPIEXEC")


def rows(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


class Scoring(ProgramTest):
    def folder(self, table):
        Path("own").mkdir(exist_ok=True)
        for name in "contrast-small", "white-thin", "dungeon-fine", "ramp-discs", "control-dark":
            self.ok(f"stimulus {name} --ppd 16 -o own/{name}.png --mask own/{name}-mask.png")
        Path("own/trials.csv").write_text(table, encoding="utf-16")

    def test_the_general_preset_beats_both_trivial_rules_on_both_kinds(self):
        found = self.results("score lhe3d:preset=general --trials labelled --ppd 16 -o out")
        self.assertEqual(found["fitted to: model-labelled"], ["lhe3d:preset=general"])
        general, contrast, assimilation = rows("out/scores.csv")
        self.assertEqual(
            (contrast["model"], contrast["illusions_right"]), ("always contrast", "16")
        )
        self.assertEqual(assimilation["illusions_right"], "20")
        self.assertGreaterEqual(
            min(int(general["contrast_right"]), int(general["assimilation_right"])), 14
        )
        self.assertEqual(len(rows("out/effects.csv")), 3 * 40)

    def test_measured_and_model_labelled_trials_are_reported_apart(self):
        said = self.ok("score edges --ppd 20 --noise-samples 1 -o out")
        self.assertEqual([row["experiment"] for row in rows("out/sizes.csv")][:6],
                         ["steps", "white", "noise", "contrast", "hue", "rings"])
        self.assertLess(said.index("Measured on people"), said.index("Model-labelled"))
        people = rows("out/people.csv")
        self.assertEqual(
            [row["model"] for row in people],
            ["edges", "always contrast", "always assimilation", "the lighter border wins"],
        )
        self.assertEqual((people[0]["directions"], people[0]["comparisons"]), ("21", "2"))
        self.assertEqual(rows("out/scores.csv")[0]["illusions"], "36")
        self.assertIn("Fitted to the measured trials, and so flattered by them: edges.", said)
        noise = [row for row in rows("out/people-effects.csv") if row["series"] == "noise"][:7]
        sizes = [[float(row[column]) for row in noise] for column in ("expected", "effect")]
        self.assertAlmostEqual(float(people[0]["r_noise"]), np.corrcoef(sizes)[0, 1])
        page = Path("out/index.html").read_text()
        self.assertTrue("in cycles a degree; 0 is none" in page and "trial, in order" not in page)
        self.fails("score edges --trials measured --scale 2 -o other", "--scale")
        self.fails("score edges --trials labelled --noise-samples 2 -o other", "--noise-samples")

    def test_matches_of_ones_own_are_scored_and_fitted_in_their_units(self):
        lines = ["image,mask,match,sem,x"]
        for contrast in 0.2, 0.5, 1:
            self.ok(f"stimulus contrast-small --ppd 16 --contrast {contrast} -o a.npy --mask m.npy")
            np.save(f"{contrast}.npy", 80 * np.load("a.npy"))
            found = self.results(f"match appearance:adaptation=0.3 {contrast}.npy --mask m.npy "
                                 "--ppd 16 --range 0,100")
            lines.append(f"{contrast}.npy,m.npy,{found['match']},{contrast},{contrast}")
        Path("trials.csv").write_text("\n".join(lines))
        given = "--folder . --ppd 16 --range 0,100"
        found = self.results(f"score appearance appearance:adaptation=0.3 {given} -o out")
        self.assertLess(found["error matches: appearance:adaptation=0.3"], 0.02)
        people, value, sem = np.array([[float(row[key]) for key in ("people", "value", "sem")]
                                       for row in rows("out/readings.csv")[:3]]).T
        weighted = np.sqrt(np.average((value - people) ** 2, weights=sem**-2))
        self.assertGreater(weighted, 0.2)
        self.assertAlmostEqual(found["error matches: appearance"], weighted)
        found = self.results(f"fit appearance --vary adaptation=0:1 --by magnitudes {given} -o fit")
        self.assertAlmostEqual(found["values"][0], 0.3, delta=0.01)
        self.warns(f"score appearance {given} -o fit", "also holds parameters.csv")
        self.warns(f"fit wc2d:steps=1 --vary m=1:2 --iterations 1 --jitter {given} -o fit",
                   "--jitter has no effect")
        self.fails(f"score appearance {given} --trials measured -o other", "leaves none")
        Path("trials.csv").write_text("image,mask,match,series\n1.npy,m.npy,1,a\n1.npy,m.npy,1,b")
        self.assertEqual(self.call("score wc2d --folder . -o other").returncode, 1)
        Path("trials.csv").write_text("image,mask,match,evidence\n1.npy,m.npy,1,model-labelled")
        self.fails(f"score appearance {given} -o other", "evidence", "measured")
        Path("trials.csv").write_text("image,mask,match\n1.npy,m.npy,1 2 3")
        self.fails(f"score appearance {given} -o other", "match", "one number")
        Path("trials.csv").write_text("image,mask,match,x\n1.npy,m.npy,1,1 250")
        self.fails(f"score appearance {given} -o other", "x is '1 250'")

    def test_appearance_sees_the_measured_colour_figures(self):
        self.ok("stimulus hue-shift --ppd 8 --ground 90 --test 135 -o hue.npy --mask m.npy")
        shift = self.results("match appearance hue.npy --mask m.npy --ppd 8")["shift"]
        self.assertLess(shift[2], 0)  # On violet, a square looks less blue.
        self.ok("stimulus colour-rings --ppd 16 -o rings.png")
        self.assertEqual(self.output("run appearance rings.png --ppd 16").shape, (200, 448, 3))
        self.ok("stimulus equal-steps --ppd 8 --ground 0.25 --discs 0,0.5,1 -o steps.npy")
        self.assertEqual(self.output("run appearance steps.npy --ppd 8").shape, (120, 160))

    def test_a_folder_with_resolutions_comparisons_and_showings(self):
        def draw(name, words, ppd):
            self.ok(f"stimulus {words} --ppd {ppd} -o {name}.npy --mask {name}-mask.npy")
            seen = self.output(f"run edges {name}.npy --ppd {ppd}")
            mask = np.load(f"{name}-mask.npy")
            return sum(sign * seen[mask == k].mean() for k, sign in [(1, 1), (2, -1)] if k in mask)

        snake = draw("a", "murray-snake", 16)
        simcon = draw("b", "murray-simcon", 24)
        white = sum(draw(on, f"white-in-noise --on {on}", 16) for on in ("dark", "light"))
        table = (
            "image,mask,expected,ppd,exceeds,showing_of,target,evidence\n"
            "a.npy,a-mask.npy,1,16,b.npy|white,,,\n"
            "b.npy,b-mask.npy,1,24,,,,model-labelled\n"
            "dark.npy,dark-mask.npy,1,16,,white,1,\n"
            "light.npy,light-mask.npy,,,,white,2,\n"
        )
        Path("trials.csv").write_text(table)
        self.assertEqual(self.results("score edges --folder . -o out")["measured: edges"][1], 4)
        found = [float(row["effect"]) for row in rows("out/effects.csv")[:3]]
        np.testing.assert_allclose(found, [snake, simcon, white], atol=1e-5)

        fit = "fit edges --vary border=0.01:0.2 --iterations 1 --jitter --folder . -o fit"
        self.assertEqual(self.results(fit)["measured: cross-validated"][1], 4)
        (border,) = rows("fit/parameters.csv")
        self.assertLessEqual(float(border["interval_low"]), float(border["interval_high"]))
        for old, new, cause in [
            ("|white", "|grey", "grey"),
            ("1,24", "1,-3", "ppd"),
            (",,,,white,2", ",,20,,white,2", "first showing"),
            ("white,2", "white,1", "no target 2"),
        ]:
            Path("trials.csv").write_text(table.replace(old, new))
            self.fails("score edges --folder . -o other", cause)

    def test_a_users_folder(self):
        self.folder(
            "Image;Mask;Expected;Family\ncontrast-small.png;contrast-small-mask.png;brighter;=<b>\n"
            "white-thin.png;white-thin-mask.png;-0,5;\n"
            "control-dark.png;control-dark-mask.png;same;\n"
        )
        self.ok("score odog --folder own --ppd 16 -o out")
        effects = rows("out/effects.csv")[:3]
        self.assertEqual([row["verdict"] for row in effects], ["right", "wrong", "right"])
        self.assertEqual(effects[0]["family"], "'=<b>")
        self.folder("image,mask,expected\nwhite-thin.png,white-thin-mask.png,maybe\n")
        self.fails("score odog --folder own -o other", "trials.csv", "maybe")
        self.folder("image,mask,expected\nwhite-thin.png,ramp-discs-mask.png,1\n")
        self.fails("score odog --folder own -o other", "ramp-discs-mask.png")

    def test_a_mask_with_a_light_ground_is_refused(self):
        self.folder("image,mask,expected\nwhite-thin.png,mask.npy,1\n")
        labels = self.output("convert own/white-thin-mask.png --range 0,1")
        np.save("own/mask.npy", 2 - labels)
        self.fails("score odog --folder own -o out", "mask.npy", "ground must be 0")

    def test_a_fit_leaves_fixed_parameters_alone(self):
        names = ["contrast-small", "dungeon-fine"]
        self.folder("image,mask,expected\n" + "".join(f"{n}.png,{n}-mask.png,1\n" for n in names))
        found = self.results("fit lhe2d:weight1=0 --folder own --iterations 1 -o fit")
        self.assertEqual((found["model"].count("weight1"), len(found["values"])), (1, 3))
        self.fails("fit wc2d:m=1 --vary m=1:2 --folder own -o other", "twice")

    def test_a_fit_finds_the_parameter_behind_measured_magnitudes(self):
        def table(values):
            return "image,mask,expected\n" + "".join(
                f"{n}.png,{n}-mask.png,{v}\n" for n, v in values
            )

        self.folder(
            table(
                (name, 1) for name in ["contrast-small", "white-thin", "dungeon-fine", "ramp-discs"]
            )
        )
        self.ok("score wc2d:steps=5,sigma-omega=15 --folder own -o truth")
        self.folder(
            table(
                (row["trial"][:-4], 100 * float(row["effect"]))
                for row in rows("truth/effects.csv")[:4]
            )
        )
        found = self.results(
            "fit wc2d:steps=5 --vary sigma-omega=2:50 --by magnitudes --folder own -o fit"
        )
        self.assertAlmostEqual(found["values"][0], 15, delta=0.3)
        self.assertEqual(found["cross-validated"], [4, 4])
        self.assertAlmostEqual(found["factor"], 100, delta=2)
        for row in rows("fit/effects.csv")[:8]:
            self.assertAlmostEqual(float(row["effect"]), float(row["expected"]), delta=0.2)

        # A wrong size misleads the fit, unless its standard error says that it is unsure.
        sizes = [(row["trial"][:-4], row["expected"]) for row in rows("fit/effects.csv")[:4]]
        text = table((n, f"{v},0.1") for n, v in sizes) + f"{sizes[0][0]}.png,"
        text = text.replace("expected", "expected,sem") + f"{sizes[0][0]}-mask.png,-20,"
        fit = "fit wc2d:steps=5 --vary sigma-omega=2:50 --resamples 0 --folder own -o fit"
        for sem, trusted in (0.1, True), (100, False):
            Path("own/trials.csv").write_text(f"{text}{sem}\n")
            found = self.results(fit + " --by magnitudes")
            self.assertEqual(abs(found["values"][0] - 15) > 0.5, trusted, found)
        self.warns(fit + " --iterations 1", "sem has no effect")
        Path("own/trials.csv").write_text(text)
        self.warns(fit + " --iterations 1 --by magnitudes", "1 of 5 trials")
        Path("own/trials.csv").write_text(text.replace("sem", "sd"))
        self.warns(fit + " --iterations 1 --by magnitudes", "nothing reads 'sd'")

    def test_a_model_of_geometry_on_trials_of_brightness(self):
        self.folder("image,mask,expected\nwhite-thin.png,white-thin-mask.png,1\n")
        self.warns("score orientation --folder own -o out", "judges no brightness")

    def test_the_warning_of_a_far_padding_shows_the_difference(self):
        np.save("flat.npy", np.full((9, 9), 0.53))
        self.warns("run flodog flat.npy --ppd 2 -o out.npy", "about 0.53,")


class Sweeping(ProgramTest):
    WORDS = [
        "sweep",
        "scale-space:noise=0.1",
        DATA / "camera.png",
        DATA / "pagoda.png",
        "--vary",
        "tau=0.5,-1,2",
        "--seeds",
        "3",
        "-o",
    ]

    def serial(self):
        self.assertIn(
            "6 of 18 cells failed", self.call([*self.WORDS, "serial.csv", "--threads", "1"]).stderr
        )
        return Path("serial.csv").read_text()

    def test_cells_match_single_runs_and_failures_are_recorded(self):
        self.serial()
        table = rows("serial.csv")
        self.assertIn("tau is -1", table[3]["error"])
        single = self.results(
            f"run scale-space {DATA}/pagoda.png -o a.png --noise 0.1 --tau 2 --seed 2"
        )
        self.assertEqual(float(table[17]["psnr"]), single["psnr"])
        self.fails(
            ["sweep", "wc2d", DATA / "camera.png", "--vary", "tau=1", "-o", "a.csv"],
            "tau",
            "sigma-mu",
        )

    def test_a_range_and_a_mask(self):
        self.ok("stimulus white -o white.png --mask mask.npy")
        self.ok(
            "sweep lhe2d:sigma-omega=50 white.png --vary sigma_mu=2:10:3 --mask mask.npy -o a.csv"
        )
        self.assertEqual([row["sigma_mu"] for row in rows("a.csv")], ["2", "6", "10"])
        np.testing.assert_allclose(float(rows("a.csv")[2]["effect"]), 0.1369, rtol=0.05)

    def test_pixels_as_values_warnings_and_slips(self):
        self.ok("stimulus ebbinghaus-pair --size 256 -o pair.png")
        self.ok("sweep size:target=128,128,gain=0.2 pair.png -o a.csv")
        self.ok("sweep size pair.png --vary target=128,128;128,384 -o b.csv")
        self.assertEqual(rows("b.csv")[0]["size_ratio"], rows("a.csv")[0]["size_ratio"])
        self.assertLess(float(rows("b.csv")[1]["size_ratio"]), 1)
        said = self.call("sweep lhe2d pair.png --vary ppd=8,16 -o c.csv").stderr
        self.assertEqual(said.count("no effect"), 1)
        self.fails("sweep lhe2d pair.png --vary sigma-mu=1 --vary sigma_mu=2 -o d.csv", "twice")
        self.fails("sweep lhe2d -o pair.png pair.png", ".csv")
        self.fails("sweep lhe2d pair.png --vary m=2:2:10 -o d.csv", "FIRST:LAST:COUNT")

    def test_the_seed_draws_the_noise_of_a_stimulus(self):
        self.call("sweep appearance --stimulus white-in-noise:ppd=8,noise-cpd=1 --seeds 2 -o n.csv")
        first, second = rows("n.csv")
        self.assertNotEqual(first["mean_1"], second["mean_1"])
        line = "stimulus white-in-noise --ppd 8 --noise-cpd 1 "
        np.testing.assert_array_equal(self.output(line + "--seed 1"),
                                      self.output(line + "--sample 1"))

    def test_a_journal_is_refused_once_a_varied_file_has_changed(self):
        Path("net.npz").write_bytes((DATA / "network.npz").read_bytes())
        words = ["sweep", "predictive", DATA / "dogs.png", "--vary", "network=net.npz"]
        words += ["--seeds", "99", "-o", "a.csv"]
        self.interrupt(words, Path("a.csv.journal"), 1)
        Path("net.npz").write_bytes(b"another")
        self.fails(words, "other settings")

    def interrupt(self, words, journal, lines):
        with subprocess.Popen([BIN / "percept", *words]) as process:
            while process.poll() is None:
                if journal.exists() and journal.read_text().count("\n") >= lines:
                    process.kill()
                time.sleep(0.005)

    def test_a_killed_sweep_resumes(self):
        journal = Path("killed.csv.journal")
        self.interrupt([*self.WORDS, "killed.csv"], journal, 5)
        self.assertFalse(Path("killed.csv").exists())
        self.call([*self.WORDS, "killed.csv"])
        self.assertEqual(Path("killed.csv").read_text(), self.serial())
        self.assertFalse(journal.exists())

    @unittest.skipUnless(MPIEXEC, "built without MPI")
    def test_two_ranks_give_the_same_table_as_one_thread(self):
        # Open MPI is kept to shared memory and the loopback interface.
        settings = {
            "OMPI_ALLOW_RUN_AS_ROOT": "1",
            "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
            "OMPI_MCA_rmaps_base_oversubscribe": "1",
            "OMPI_MCA_btl": "self,vader",
            "OMPI_MCA_pml": "ob1",
            "OMPI_MCA_oob_tcp_if_include": "lo",
            "OMPI_MCA_plm": "isolated",
        }
        result = subprocess.run(
            [MPIEXEC, "-n", "2", BIN / "percept", *self.WORDS, "ranks.csv", "--json"],
            env={**os.environ, **settings},
            capture_output=True,
            text=True,
            timeout=300,
        )
        self.assertEqual(
            (result.returncode, result.stdout.count('"cells": 18')), (0, 1), result.stderr
        )
        self.assertEqual(Path("ranks.csv").read_text(), self.serial())
