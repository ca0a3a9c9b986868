"""The manual's commands run, its links lead somewhere, and results say what made them."""
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from harness import BIN, DATA, ROOT, ProgramTest
from PIL import Image

sys.path.insert(0, str(ROOT / "scripts"))
from manual import PAGES, blocks  # noqa: E402

SLOW = re.compile(r"percept (score|fit|train) |[a-z_]+20\d\d ")
# These build percept, or a program on it, which ./dev consumers and ./dev toolchains do.
BUILDING = re.compile(r"(cmake|pip|export|g\+\+|MALLOC_\w+)[ =]|build/mine")


class Manual(ProgramTest):
    def lay_out_a_users_files(self):
        os.symlink(ROOT / "examples", "examples")
        os.symlink(BIN.parent, "build")
        photo = Image.open(DATA / "camera.png").resize((256, 160))
        for folder in "photos", "mine", "data":
            Path(folder).mkdir()
        for name in "photo.jpg", "photos/1.jpg", "photos/2.jpg":
            photo.save(name)
        small = photo.resize((48, 40))
        for name in "a.png", "b.png", "grating.png", "stimulus.png":
            small.save(name)
        for name in "movie.gif", "stack.tif":
            small.save(name, save_all=True, append_images=[small.rotate(180)])
        self.ok("convert photo.jpg -o IMAGES.mat")
        self.ok("stimulus white -o white.png --mask targets.png")
        shutil.copy("targets.png", "mask.png")
        Path("mine/trials.csv").write_text("image,mask,expected,family\n" + "".join(
            f"../white.png,../targets.png,1,{family}\n" for family in "ab"))
        Path("data/1.csv").write_text("image,key_resp.keys\nwhite.png,1\nwhite.png,2\n")

    def run_line(self, line):
        brief = SLOW.search(line) and os.environ.get("PERCEPT_MANUAL") != "full"
        environment = {**os.environ, "PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"}
        try:
            done = subprocess.run(["sh", "-c", "exec " + line], env=environment, text=True,
                                  capture_output=True, timeout=1 if brief else None)
            self.assertEqual(done.returncode, 0, (line, done.stderr))
        except subprocess.TimeoutExpired:
            pass

    def test_its_commands_run(self):
        tasks = subprocess.run([ROOT / "dev", "help"], text=True, capture_output=True).stdout
        Path("given").mkdir()
        os.chdir("given")
        self.lay_out_a_users_files()
        for page in PAGES:
            shutil.copytree("../given", f"../{page.stem}", symlinks=True)
            os.chdir(f"../{page.stem}")
            for line in "".join(blocks(page, "sh")).replace("\\\n", "").splitlines():
                with self.subTest(page=page.name, line=line):
                    if line.startswith("./dev "):
                        self.assertIn(" ".join(line.split()[:2]) + " ", tasks)
                    elif line.strip() and not BUILDING.match(line):
                        self.run_line(line)

    def test_its_links_lead_somewhere(self):
        for page in PAGES:
            prose = re.sub(r"```.*?```|`.*?`", "", page.read_text("utf-8"), flags=re.S)
            for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), (page.name, path))
                if anchor:
                    titles = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
                    names = [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]
                    self.assertIn(anchor, names, page.name)

    def test_each_model_has_a_source_in_the_bibliography(self):
        listed = self.results("list")
        cited = {key[6:]: text for key, text in listed.items() if key.startswith("cite: ")}
        self.assertLessEqual(set(listed["models"]), set(", ".join(cited).split(", ")))
        for text in cited.values():
            self.assertIn(text, (ROOT / "docs/bibliography.md").read_text("utf-8"))

    def test_results_say_what_made_them(self):
        version = self.ok("--version").strip()
        self.assertIn(f"\nversion: {version}\n", (ROOT / "CITATION.cff").read_text())
        self.lay_out_a_users_files()
        for line, path in [("run wc2d photos -o seen --steps 2", "seen/run.json"),
                           ("run wc2d seen -o again --steps 2", "again/run.json"),
                           ("sweep wc2d a.png -o t.csv --vary m=1,2", "t.csv.json"),
                           ("score wc2d --folder mine -o scores", "scores/run.json")]:
            told = json.loads(self.ok(line + " --seed 7 --json"))
            del told["results"]
            self.assertEqual(json.loads(Path(path).read_text()), told)
            self.assertEqual(told["command_line"][1:-3], line.split())
            self.assertEqual((told["version"], told["seed"]), (version, 7))
        self.assertIn(f"percept {version}, commit {told['commit']}",
                      Path("scores/index.html").read_text())
        if (ROOT / ".git").exists() and shutil.which("git"):
            self.assertRegex(told["commit"], "^[0-9a-f]{12}(-dirty)?$")
