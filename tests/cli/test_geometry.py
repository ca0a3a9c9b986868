"""The geometric models, on figures drawn with Pillow."""
import csv
import json
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageOps

from harness import DATA, ProgramTest

BOTH = "--target 100,100 --target 100,300"


def pair(target="black", inducer="black", outline=False):
    """An Ebbinghaus pair of 200 x 400 pixels."""
    image = Image.new("RGB", (1200, 600), "white")

    def disc(centre, radius, colour):
        box = [3 * (x + sign * radius) for sign in (-1, 1) for x in (centre.real, centre.imag)]
        style = {"outline": colour, "width": 7} if outline else {"fill": colour}
        ImageDraw.Draw(image).ellipse(box, **style)

    for centre, count, radius, orbit in [(100 + 100j, 8, 8, 34), (300 + 100j, 5, 30, 58)]:
        disc(centre, 20, target)
        for i in range(count):
            disc(centre + orbit * np.exp(2j * np.pi * i / count), radius, inducer)
    return image.resize((400, 200), Image.LANCZOS)


def table(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def strokes(lines, width=2, fine=1, ink="black", ground="white"):
    """Saves lines between points x + iy, drawn `fine` times as large and then shrunk."""
    image = Image.new("RGB", (500 * fine, 400 * fine), ground)
    for ends in lines:
        points = [(fine * (z.real + 0.5) - 0.5, fine * (z.imag + 0.5) - 0.5) for z in ends]
        ImageDraw.Draw(image).line(points, fill=ink, width=width * fine)
    image.reduce(fine).save("figure.png")


def named(*lines):
    return "".join(f" --line {a.imag},{a.real},{b.imag},{b.real}" for a, b in lines)


class Geometry(ProgramTest):
    RUN = "run geometry figure.png -o seen.png"
    STYLES = [(1, 1), (3, 1), (2, 3), (8, 3), (4, 2, "yellow", "navy")]

    def test_brentano_in_any_stroke_found_named_or_masked(self):
        halves = [(90 + 200j, 250 + 200j), (250 + 200j, 410 + 200j)]
        fins = [(x + 200j, x + 200j + way * 30 + rise) for rise in (-30j, 30j)
                for x, way in ((90, -1), (250, 1), (410, -1))]
        np.save("mask.npy", np.pad(np.repeat([[1, 2]], 160, 1), ((200, 199), (90, 90))))
        effects = []
        for style in self.STYLES:
            strokes(halves + fins, *style)
            ends = np.reshape(self.results(self.RUN + named(*halves))["seen_lines"], (2, 4))
            lengths = ends[:, 3] - ends[:, 1]
            effects.append(lengths[0] / lengths[1] - 1)
            found = self.results(self.RUN)
            self.assertEqual(len(found["line_lengths"]), 8)
            shafts = np.array(found["line_lengths"]) > 100
            np.testing.assert_allclose(np.array(found["seen_lengths"])[shafts], lengths, 0.015)
            masked = self.results(self.RUN + " --mask mask.npy")
            np.testing.assert_allclose(masked["seen_lengths"], lengths, 0.015)
            self.assertAlmostEqual(masked["effect"], effects[-1], delta=0.02)
        self.assertTrue(0.15 < effects[0] < 0.3, effects)
        np.testing.assert_allclose(effects, effects[0], 0.1)

    def test_poggendorff_between_thin_parallels_grows_with_their_gap(self):
        def offset(half, style):
            halves = [(250 + 200j + sign * half * (1 + 1j), 250 + 200j + sign * 130 * (1 + 1j))
                      for sign in (-1, 1)]
            strokes(halves + [(x + 10j, x + 390j) for x in (250 - half, 250 + half)], *style)
            ends = np.reshape(self.results(self.RUN + named(*halves))["seen_lines"], (2, 4))
            rows = [r0 + (250 - c0) * (r1 - r0) / (c1 - c0) for r0, c0, r1, c1 in ends]
            return (rows[1] - rows[0]) / (2 * half)

        shares = [offset(30, style) for style in self.STYLES] + [offset(15, (2, 1))]
        self.assertTrue(0.15 < shares[0] < 0.25, shares)
        np.testing.assert_allclose(shares, shares[0], 0.1)

    def test_discs_filled_or_outlined(self):
        ratios = []
        for image in pair(), pair("orange", "slategray"), pair(outline=True):
            image.save("figure.png")
            self.assertEqual(len(self.results(self.RUN)["size_ratios"]), 15)
            seen = self.results(f"{self.RUN} {BOTH}")
            np.testing.assert_allclose(seen["diameters"], 40, atol=1)
            ratios.append(seen["size_ratios"])
        self.assertTrue(ratios[0][0] > 1.03 and ratios[0][1] < 0.99, ratios)
        np.testing.assert_allclose(np.diff(ratios), [np.diff(ratios[0])] * 3, 0.1)

    def test_a_mask_picks_in_a_sweep_and_a_movie_as_in_a_run(self):
        self.ok("stimulus measured-delboeuf --size 400 -o figure.png --mask mask.png")
        ratios = self.results(self.RUN + " --mask mask.png")["size_ratios"]
        self.ok("sweep geometry figure.png --mask mask.png -o sweep.csv")
        (row,) = table("sweep.csv")
        np.testing.assert_allclose([float(row[f"size_ratios_{n}"]) for n in "12"], ratios)
        self.assertNotIn("size_ratios_3", row)
        movie = self.results(self.RUN + " --mask mask.png --movie")
        self.assertEqual(movie["size_ratio"], ratios[:1])
        self.fails("score geometry --scale 0.25 -o small", "raise --scale")

    def test_it_prints_a_row_for_each_line(self):
        strokes([(50 + 50j, 300 + 80j), (400 + 100j, 400 + 350j)])
        rows = [row.split() for row in self.ok(self.RUN).splitlines()[2:]]
        found = self.results(self.RUN)
        names = "line_lengths", "seen_lengths", "length_ratios", "line_angles", "seen_angles"
        np.testing.assert_allclose(np.array([row[:5] for row in rows], float).T,
                                   [found[name] for name in names], atol=0.051)
        again = self.results(f"{self.RUN} --line {rows[1][5]}")
        self.assertAlmostEqual(again["length_ratios"][0], found["length_ratios"][1], 2)

    def test_what_it_cannot_judge_is_said(self):
        strokes([])
        self.fails(self.RUN, "looks for", "discs", "straight lines")
        strokes([(50 + 50j, 300 + 80j)])
        self.fails(self.RUN + " --target 300,300", "no target", "--target")
        self.fails(self.RUN + " --line 0,0,900,0", "row")
        self.warns(self.RUN + " --line 50,50,300,80", "a row, then a column")
        self.warns(f"run geometry {DATA / 'camera.png'} -o a.png", "drawn figures")

    def test_the_defaults_are_what_fit_finds_and_all_eight_are_shown(self):
        fit = self.results("fit geometry -o fit")
        self.ok("stimulus measured-ponzo --size 200 -o figure.png")
        shipped = json.loads(self.ok(self.RUN + " --json"))["parameters"]
        for row in table("fit/parameters.csv"):
            self.assertAlmostEqual(shipped[row["parameter"]] / float(row["value"]), 1, 2)
        explained = [value for key, value in fit.items() if key.startswith("fitted explained")]
        self.assertTrue(len(explained) == 7 and min(explained) > 0.75, explained)
        self.assertLess(fit["fitted to the others explained vertical-horizontal"], 0.2)
        self.ok("score geometry --scale 0.5 -o out")
        families = {row["family"] for row in table("out/effects.csv")}
        self.assertEqual(len(families), 8)
        for family in families:
            self.results(f"stimulus measured-{family} --size 64 -o figure.png")
        self.assertEqual(Path("out/index.html").read_text().count("<img"), 55)


class Size(ProgramTest):
    def ratios(self, image, options, name="figure.png", **saving):
        image.save(name, **saving)
        return np.array(self.results(f"run size {name} -o a.png {options}")["size_ratios"])

    def test_the_answer_is_printed_and_a_masks_effect_is_one_of_size(self):
        ratios = self.ratios(pair(), BOTH)
        np.save("mask.npy", np.pad(np.repeat([[1, 2]], 180, 1), ((100, 99), (20, 20))).astype("u1"))
        line = "run size figure.png -o a.png --mask mask.npy"
        said = dict(row.split(" ", 1) for row in self.ok(f"{line} {BOTH}").splitlines())
        np.testing.assert_allclose(np.array(said["size_ratios"].split(), float), ratios, 1e-5)
        area = (ratios[0] / ratios[1]) ** 2 - 1
        self.assertAlmostEqual(float(said["effect"]), area, 5)
        self.ok("sweep size:target=100,100,target=100,300 figure.png --mask mask.npy -o t.csv")
        self.assertAlmostEqual(float(table("t.csv")[0]["effect"]), area, 5)
        for other in f"{line} --target 100,100", line.replace("size", "orientation"):
            results = json.loads(self.call(other + " --json").stdout)["results"]
            self.assertEqual(results["warning_codes"], ["no-brightness"])
            self.assertNotIn("effect", results)
        said = self.call("run orientation figure.png -o a.png --line 80,95,80,105").stdout
        self.assertIn("line_tilts ", said)

    def test_colour_borders_and_jpeg_change_nothing(self):
        bordered = ImageOps.expand(ImageOps.crop(pair("orange", "slategray"), 1), 1, "silver")
        for options in (BOTH, BOTH + " --preset general"):
            plain = self.ratios(pair(), options)
            self.assertTrue(plain[0] > 1.03 and plain[1] < 0.99, plain)
            for other in (
                self.ratios(pair(inducer="yellow"), options),
                self.ratios(bordered, options),
                self.ratios(pair("red", "yellow"), options, "figure.jpg", quality=40),
            ):
                np.testing.assert_allclose(other, plain, atol=0.012)

    def test_both_discs_are_found(self):
        pair().save("figure.png")
        found = self.results("run size figure.png -o a.png --preset general")
        np.testing.assert_allclose(found["targets"], [100, 100, 100, 300], atol=1)

    def test_a_sweep_replaces_the_target_and_keeps_every_ratio(self):
        pair().save("pair.png")
        ratios = self.results("run size pair.png -o a.png")["size_ratios"]
        self.ok("sweep size pair.png -o both.csv")
        self.assertAlmostEqual(float(table("both.csv")[0]["size_ratios_2"]), ratios[1])
        self.ok("sweep size:target=100,100 pair.png -o one.csv --vary target=100,300;")
        self.assertAlmostEqual(float(table("one.csv")[0]["size_ratio"]), ratios[1], delta=0.005)

    def test_a_free_end_is_not_captured_by_a_hatch_near_it(self):
        image = Image.new("L", (900, 360), 255)
        draw = ImageDraw.Draw(image)
        draw.line([60, 181, 840, 181], fill=0, width=6)
        for x in range(120, 781, 60):
            draw.line([x - 22, 255, x + 22, 107], fill=0, width=6)
        image.resize((300, 120), Image.LANCZOS).save("hatched.png")
        line = "run orientation hatched.png -o a.png --preset general --line 60,20,60,279"
        tilts = [self.results(line + more)["line_tilts"][0] for more in ("", " --capture 0")]
        self.assertAlmostEqual(*tilts, delta=0.02)

    def test_outlines_are_filled_aloud(self):
        plain = self.ratios(pair(), BOTH)
        pair(outline=True).save("figure.png")
        seen = self.call("run size figure.png -o a.png --json")
        self.assertIn("--literal-units", seen.stderr)
        ratios = json.loads(seen.stdout)["results"]["size_ratios"]
        np.testing.assert_allclose(ratios, plain, atol=0.005)
        literal = self.call(f"run size figure.png -o a.png --literal-units {BOTH}")
        self.assertIn("hole", literal.stderr)


class Lines(ProgramTest):
    def test_the_picture_shows_the_ends_that_are_reported(self):
        self.ok("stimulus measured-zollner --strength 77 --size 400 -o z.png")
        line = "run orientation z.png --preset general --line 133.5,0,133.5,399"
        top, _, bottom, _ = self.results(line + " -o a.png")["seen_lines"]
        self.assertGreater(bottom - top, 5)
        seen, drawn = self.output(line), self.output("convert z.png")
        for col, row in ((2, top), (397, bottom)):
            moved = np.interp(np.arange(124, 144) - (row - 133.5), np.arange(400), drawn[:, col])
            self.assertLess(abs(seen[124:144, col] - moved).mean(), 0.05)
            self.assertGreater(abs(drawn[124:144, col] - moved).mean(), 0.15)

    def test_doubtful_lines(self):
        self.ok("stimulus ponzo --size 128 -o p.png")
        self.fails("run orientation p.png -o a.png --line 1,2,3", "R0,C0,R1,C1")
        self.fails("run orientation p.png -o a.png --line 1,2,3,400", "column")
        self.fails("run orientation p.png -o a.png --cross 1", "general")
        for options, text in [("--line 64,50,64,78", "contour"), ("--preset general", "--line")]:
            self.assertIn(text, self.call(f"run orientation p.png -o a.png {options}").stderr)


class Trials(ProgramTest):
    def test_the_presets_are_what_fit_finds(self):
        self.ok("stimulus ebbinghaus --size 200 -o e.png")
        for model, family, limit in [("size", "size", 0.03), ("orientation", "zollner", 0.3)]:
            fit = self.results(f"fit {model} -o {model}")
            self.assertLess(fit[f"fitted rms {family}"], fit[f"cross-validated rms {family}"])
            self.assertLess(fit[f"cross-validated rms {family}"], limit)
            run = self.call(f"run {model} e.png -o a.png --preset general --json")
            shipped = json.loads(run.stdout)["parameters"]
            for row in table(f"{model}/parameters.csv"):
                self.assertAlmostEqual(shipped[row["parameter"]] / float(row["value"]), 1, 2)

    def test_score(self):
        self.ok("score size size:preset=general --scale 0.5 -o out")
        rows = [row for row in table("out/scores.csv") if row["family"] == "size"]
        self.assertTrue(float(rows[0]["rms"]) > 0.1 > 0.03 > float(rows[1]["rms"]), rows)
        self.assertEqual(len(table("out/effects.csv")), 28)
        self.assertEqual(len(self.results("fit size:ground=1 --scale 0.5 -o one")["values"]), 1)
        self.fails("score size --ppd 8 -o other", "--ppd", "brightness")
        self.fails("fit size:preset=paper -o other", "--vary")
