"""What the manual, the example and the stubs promise."""
import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import percept
import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_snippets_run(page):
    snippets = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.S)
    assert snippets
    exec("\n".join(snippets), {})


def test_the_example_draws_its_figure(monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    monkeypatch.setattr(sys, "argv", ["white.py", "figure.png"])
    runpy.run_path(str(ROOT / "examples/white.py"), run_name="__main__")
    assert Path("figure.png").read_bytes().startswith(b"\x89PNG")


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
