"""What the manual, the example and the stubs promise."""
import json
import os
import pickle
import re
import runpy
import subprocess
import sys
from pathlib import Path

import percept
import pytest

ROOT = Path(__file__).resolve().parents[2]


def snippets_of(page):
    return re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.S)


@pytest.mark.parametrize("page", [path.relative_to(ROOT).as_posix()
                                  for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
                                  if snippets_of(path)])
def test_the_snippets_run(page):
    exec("\n".join(text for text in snippets_of(page) if "import torch" not in text), {})


def test_the_snippet_for_pytorch_runs():
    pytest.importorskip("torch")
    exec(next(text for text in snippets_of("docs/design.md") if "import torch" in text), {})


@pytest.mark.parametrize("name", sorted(path.name for path in ROOT.glob("examples/*.py")))
def test_an_example_draws_its_figure(name, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    monkeypatch.setattr(sys, "argv", [name, "figure.png"])
    runpy.run_path(str(ROOT / "examples" / name), run_name="__main__")
    assert Path("figure.png").read_bytes().startswith(b"\x89PNG")


def test_a_result_says_what_made_it(image):
    seen = pickle.loads(pickle.dumps(percept.wc2d(image)))
    scores = percept.score("wc2d:steps=1", trials="measured", ppd=8, output="scores", seed=3)
    for result in seen, scores, percept.sweep("wc2d", image), percept.omp(image, image[:, 0]):
        assert (result.version, result.commit) == (percept.__version__, percept.__commit__)
    kept = json.loads(Path("scores/run.json").read_text())
    assert (kept["seed"], kept["commit"]) == (3, percept.__commit__)
    assert kept["parameters"]["models"] == ["wc2d:steps=1"] and kept["parameters"]["ppd"] == ["8"]


def test_the_stubs_know_each_option():
    Path("use.py").write_text('''import percept
white = percept.stimuli.white_thick(ppd=16)
percept.lhe3d(white, sigma_omega=50, preset="paper").percept.mean()
percept.size(white, target=[(1, 2)])
percept.score(["flodog", lambda image, ppd: image], trials="measured").trials
percept.lhe3d(white, sigma=50)
percept.score("odog", trials="some")
''')
    assert "sigma_omega : float, default 10.0" in percept.lhe3d.__doc__
    told = subprocess.run([sys.executable, "-m", "mypy", "--strict", "use.py"], text=True,
                          env={**os.environ, "MYPYPATH": ""}, capture_output=True).stdout
    assert re.findall(r"^(.*?:\d+): error", told, re.M) == ["use.py:6", "use.py:7"], told
