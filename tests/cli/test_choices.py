"""percept fit --choices, on files laid out as PsychoPy's are, from an observer who is a model."""
import csv
from pathlib import Path

import numpy as np
from harness import ProgramTest

MODEL = "wc2d:sigma-omega=4,steps=5"
HEADER = "image,level,trials.thisN,ready.keys,key_resp.keys,trials.key_resp.keys,participant,\n"


class Choices(ProgramTest):
    def setUp(self):
        super().setUp()
        Path("study/data").mkdir(parents=True)
        Path("study/images").mkdir()
        mask = np.zeros((12, 32), np.uint8)
        mask[4:8, 6:10], mask[4:8, 22:26] = 2, 1  # Target 1 is on the right.
        np.save("mask.npy", mask)
        self.lines = []
        for number, level in enumerate(np.linspace(-0.25, -0.05, 6)):
            ground = 0.6 - 0.2 * (np.arange(32) // 16)
            name = f"images/{number}.npy"
            np.save(f"study/{name}", np.where(mask > 0, 0.5 + level * (mask == 1), ground))
            effect = self.results(f"run wc2d study/{name} --sigma-omega 4 --steps 5 --m 2"
                                  " --mask mask.npy -o seen.npy")["effect"]
            for seen in effect + 0.03 * self.random.normal(size=300):
                key = "right" if seen > 0 else "left"
                self.lines.append(f"{name.replace('/', chr(92))},{level},1,,{key},{key},p,\n")

    def save(self, name, lines):
        text = "".join([HEADER, ",,,space,,,p,\n", *lines, ",,,,,,p,\n"])
        Path("study/data", name).write_text(text, "utf-8-sig", newline="\r\n")

    def test_it_recovers_the_observer(self):
        self.save("a.csv", self.lines[::2])
        self.save("b.csv", [line.replace("left", "['left']") for line in self.lines[1::2]])
        found = self.results(f"fit {MODEL} --choices study/data --mask mask.npy --vary m=1:6"
                             " --axis level -o fit")
        self.assertEqual(found["trials"], 1800)
        self.assertLess(abs(found["values"][0] - 2), 3 * found["standard_errors"][0])
        self.assertLess(found["standard_errors"][0], 0.2)
        self.assertAlmostEqual(found["noise"], 0.03, delta=0.006)
        with open("fit/effects.csv") as file:
            rows = list(csv.DictReader(file))
        self.assertAlmostEqual(found["log_likelihood: cross-validated"], sum(
            int(row["chose_1"]) * np.log(float(row["cross_validated"]))
            + int(row["chose_2"]) * np.log1p(-float(row["cross_validated"])) for row in rows), 6)
        self.assertIn(">level</text>", Path("fit/index.html").read_text())

    def test_it_says_what_is_doubtful_or_wrong(self):
        line = f"fit {MODEL},m=2 --choices study/data/a.csv --mask mask.npy -o fit"
        self.save("a.csv", [text.replace("left", "f").replace("right", "j") for text in self.lines])
        self.fails(line, "a.csv", "--keys A,B")
        self.fails(line + " --keys f,k", "'j'")
        self.fails(line + " --keys j,f --response-column answer", "no column 'answer'")
        self.fails(line + " --keys j,f --axis participant", "no number")
        self.fails(line + " --keys j,f --jitter", "--jitter cannot go with --choices")
        self.ok(line + " --keys j,f")
        self.warns(line + " --keys f,j", "no better than guessing")
        self.save("a.csv", [*self.lines, "images/0.npy,0,1,,None,None,p,\n"])
        self.warns(line, "1 trials have no response")
        self.warns(line.replace(MODEL + ",m=2", "odog:display=0"), "pixels a degree")
        self.save("a.csv", [text.replace("left", "up") for text in self.lines])
        self.fails(line, "neither target lies that way")
        self.save("a.csv", ["images/9.npy,0,1,,left,left,p,\n"])
        self.fails(line, "images/9.npy")

    def test_an_image_is_one_stimulus_however_it_is_named_or_plotted(self):
        lines = [text.replace(",1,,", f",{n % 4},,") for n, text in enumerate(self.lines)]
        self.save("a.csv", lines)
        line = f"fit {MODEL},m=2 --choices study/data --mask mask.npy -o fit"
        plain = self.results(line)
        for more in " --axis trials.thisN", f" --choices {Path('study/data/a.csv').resolve()}":
            found = self.results(line + more)
            self.assertEqual(found["trials"], 1800)
            self.assertAlmostEqual(found["log_likelihood: cross-validated"],
                                   plain["log_likelihood: cross-validated"], 3)

    def test_a_model_of_colour_sees_the_colours(self):
        self.save("a.csv", self.lines)
        for path in Path("study/images").iterdir():
            np.save(path, np.load(path)[..., None] ** [1, 2, 0.5])
        self.call("fit appearance:adaptation=0.1 --vary knee=0.05:0.1 --iterations 1 --ppd 8"
                  " --choices study/data --mask mask.npy -o fit")
        with open("fit/parameters.csv") as values, open("fit/effects.csv") as effects:
            knee, first = next(csv.DictReader(values))["value"], next(csv.DictReader(effects))
        seen = self.results(f"run appearance study/images/0.npy --adaptation 0.1 --knee {knee}"
                            " --ppd 8 --mask mask.npy -o seen.npy")
        self.assertAlmostEqual(float(first["effect"]), seen["effect"], 6)
