"""percept design: each figure is checked by running the model on the file that was saved."""
import numpy as np
from harness import ProgramTest
from PIL import Image

FIELD = "lhe2d:sigma-omega=5"
ODOG = "odog:ppd=2"


class Design(ProgramTest):
    def setUp(self):
        super().setUp()
        self.mask = np.zeros((24, 48), np.uint8)
        self.mask[9:15, 9:15], self.mask[9:15, 33:39] = 1, 2
        np.save("mask.npy", self.mask)
        Image.fromarray(np.full((24, 48), 128, np.uint8)).save("grey.png")

    def effect(self, model, path, more=""):
        name, _, option = model.partition(":")
        line = f"run {name} {path} --{option.replace('=', ' ')} -o seen.npy --mask mask.npy {more}"
        return self.results(line)["effect"]

    def test_it_beats_black_against_white_as_saved(self):
        found = self.results(f"design {FIELD} grey.png --mask mask.npy -o made.png --ppd 2")
        made = np.asarray(Image.open("made.png"))
        self.assertTrue((made[self.mask > 0] == 128).all())
        self.assertAlmostEqual(found["effect"], self.effect(FIELD, "made.png"), 6)
        np.save("plain.npy", np.where(self.mask > 0, 128 / 255, np.arange(48) // 24))
        self.assertAlmostEqual(found["plain_effect"], self.effect(FIELD, "plain.npy"), 6)
        self.assertTrue(found["goal_met"] and found["effect"] > 1.1 * found["plain_effect"])
        others = dict(zip(found["models"], found["effects"]))
        self.assertAlmostEqual(others["odog"], self.effect(ODOG, "made.png"), 4)

    def test_it_stores_a_figure_as_it_read_the_start(self):
        found = self.results(f"design {FIELD} grey.png --mask mask.npy -o made.png --srgb"
                             " --judge none")
        self.assertEqual(np.asarray(Image.open("made.png"))[10, 10], 128)
        self.assertAlmostEqual(found["effect"], self.effect(FIELD, "made.png", "--srgb"), 6)

    def test_it_starts_from_seeded_noise(self):
        line = f"design {FIELD} noise --mask mask.npy --judge none --grey 0.25 --seed "
        first, again, other = (self.output(line + seed) for seed in "112")
        self.assertTrue((first == again).all() and (first != other).any())
        self.assertTrue((first[self.mask > 0] == 0.25).all())
        self.assertIn("No observer has judged", self.ok(line + "1 -o made.png"))

    def test_two_models_disagree_by_the_stated_share(self):
        found = self.results(f"design {FIELD} grey.png --mask mask.npy -o made.png --against {ODOG}"
                             " --share 0.2 --judge none")
        self.assertGreater(self.effect(FIELD, "made.png"), 0.2 * found["plain_effect"])
        self.assertLess(self.effect(ODOG, "made.png"), -0.2 * found["against_plain_effect"])

    def test_it_undoes_a_staircase(self):
        stairs = np.tile(0.3 + 0.1 * (np.arange(48) // 12), (24, 1))
        np.save("stairs.npy", stairs)
        found = self.results(f"design {FIELD} stairs.npy --undo -o made.npy --judge {ODOG}")
        seen = self.output("run lhe2d made.npy --sigma-omega 5")
        self.assertAlmostEqual(found["rms_error"], np.sqrt(np.mean((seen - stairs) ** 2)), 6)
        self.assertLess(found["rms_error"], found["start_rms_error"] / 5)

    def test_it_says_when_it_falls_short(self):
        line = f"design {FIELD} grey.png --mask mask.npy -o made.png --judge none --iterations 5"
        self.warns(line + " --distance 0.01", "does not beat black against white")
        self.warns(f"{line} --against {FIELD}", "do not disagree")
        np.save("uneven.npy", 0.5 + 0.1 * (self.mask == 1))
        self.warns(line.replace("grey.png", "uneven.npy"), "the targets differ by 0.1")

    def test_it_says_what_it_does_not_keep_of_the_start(self):
        line = "design appearance:ppd=8 start.png --undo -o made.png --judge none --iterations 2"
        for green, said in [(128, False), (100, True)]:
            Image.new("RGB", (48, 24), (128, green, 128)).save("start.png")
            self.assertEqual("a design is grey" in self.call(line).stderr, said)
        self.warns(line + " --range 0,200", "read it without --range")

    def test_it_refuses_what_it_cannot_do(self):
        np.save("large.npy", np.full((24, 48), 1.2))
        np.save("small.npy", np.full((8, 8), 0.5))
        for line, cause in [("edges grey.png --mask mask.npy", "edges has no gradient"),
                            ("odog grey.png --mask mask.npy --against size", "size has no"),
                            ("scale-space:bits=4 grey.png --undo", "no gradient with --bits"),
                            ("wc2d grey.png", "--mask"),
                            ("wc2d noise --undo", "not noise"),
                            ("wc2d grey.png --undo --mask mask.npy", "leave out --mask"),
                            ("wc2d large.npy --undo", "[0, 1]"),
                            ("wc2d small.npy --mask mask.npy", "the mask is 24 x 48"),
                            ("wc2d grey.png --undo --judge nobody", "no model 'nobody'"),
                            ("wc2d grey.png --undo --smoothness -1", "smoothness")]:
            self.fails(f"design {line} -o made.png", cause)
