"""Records what a released program does: record.py NAME BIN_FOLDER INCLUDE_FOLDER

Run this only on a release, with its module on PYTHONPATH. test_release.py, in tests/cli and in
tests/python, holds every later version to the record.
"""
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import exact_lhe
import python_api

DATA = Path(__file__).resolve().parent / "data"
RUNS = [
    *(f"{field} --preset {preset}" for field in ("wc2d", "lhe2d", "wc3d", "lhe3d")
      for preset in ("paper", "published")),
    "lhe2d --preset general --ppd 8",
    "lhe3d --lambda 0.5 --preset general --ppd 8",
    "compressive --solver tv --fields centre-surround",
    "compressive --solver l1 --static --basis haar",
    "compressive --static --atoms 12",
    "predictive",
    "scale-space --noise 0.05",
    "size",
    "size --method log --domain walls",
    "orientation --target 9,9",
    "orientation --lift cake",
    "odog --ppd 4",
    "lodog --ppd 4",
    "flodog --ppd 4",
    "flodog --ppd 4 --padding 0.75",
    "edges --ppd 8",
    "edges --ppd 32",
    "wc2d --sigma-omega 1.5 --mask mask.npy",
    "lhe2d --sigma-omega 1 --steps 6",
    "lhe2d --sigma-omega 4 --steps 6",
    "lhe2d --sigma-omega 50 --steps 6",
    "lhe3d --sigma-omega 1 --steps 4 --orientations 6",
    "lhe3d --sigma-omega 4 --steps 4 --orientations 12",
    "compressive --preset hermann",
    "compressive --solver tv --fields localized --refractory 1 --delay 2 --readout intervals",
    "compressive --solver l1 --static --basis fourier --fields gabor --weighted",
    "predictive --raw --blind-size 4",
    "scale-space --field dog --sampling 1",
    "scale-space --wiring paper",
    "size --preset general",
    "size --preset general --target 15,32",
    "orientation --line 11,3,19,3",
    "orientation --preset general --capture 0 --line 11,3,19,3",
]
OTHERS = [
    "list",
    "convert figure.npy -o out.npy",
    "stimulus white -o out.npy",
    "score odog:ppd=2 --folder . -o out",
    "fit wc2d --vary m=1:2 --by magnitudes --iterations 1 --folder . -o out",
    "fit wc2d --vary m=1:2 --iterations 1 --folder . -o out",
    "sweep wc2d figure.npy --mask mask.npy -o out.csv",
    "train large.npy --batches 1 --n1 2 --n2 2 -o out.npz",
]
SWEEP = "sweep scale-space:noise=0.1 figure.npy --mask mask.npy --vary tau=1,2 --seeds 30 -o t.csv"


def write_inputs():
    """A disc between two squares, in the current folder."""
    y, x = np.mgrid[:33, :40]
    mask = (np.hypot(y - 16, x - 20) < 5.5) + 2 * ((abs(y - 15) < 3) & (abs(x - 32) < 3))
    figure = np.where(mask > 0, 0.25, 0.75)
    figure[11:20, 3:10] = 0.125
    np.save("figure.npy", figure)
    np.save("mask.npy", mask.astype("u1"))
    np.save("large.npy", np.tile(figure, (2, 2)))
    Path("trials.csv").write_text(
        "image,mask,expected,family\nfigure.npy,mask.npy,1,a\nfigure.npy,mask.npy,1,b\n"
    )


def call(program, line):
    return subprocess.check_output([program, *line.split()], text=True, stderr=subprocess.DEVNULL)


def flags(program, command):
    text = call(program, f"{command} --help")
    return sorted(set(re.findall(r"^ +(?:-\w, *)?(--[\w-]+)", text, re.M)))


def is_exact_lhe(line):
    return line.startswith("run lhe") and "published" not in line


def distances(seen, wanted):
    """The largest and the root mean square."""
    return np.array([np.abs(seen - wanted).max(), np.sqrt(np.mean((seen - wanted) ** 2))])


def save_json(path, record):
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in record.items())
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def record_program(folder, program, include):
    names = json.loads(call(program, "list --json"))["results"]
    commands = [line.split()[0] for line in OTHERS if not line.startswith("stimulus")]
    commands += [f"run {name}" for name in names["models"]]
    commands += [f"stimulus {name}" for name in names["stimuli"]]
    record = {f"flags: {command}": " ".join(flags(program, command)) for command in commands}
    headers = (str(path.relative_to(include)) for path in include.rglob("*.hpp"))
    record["headers"] = sorted(name for name in headers if "detail" not in name)
    percepts = {}
    for line in OTHERS + [f"run {run} figure.npy -o out.npy" for run in RUNS]:
        said = record[f"json: {line}"] = json.loads(call(program, f"{line} --json"))
        if line.startswith("run"):
            percepts[line] = np.load("out.npy").astype("f4")
        if is_exact_lhe(line):
            exact = exact_lhe.percept(np.load("figure.npy"), said["model"], said["parameters"],
                                      said["results"]["iterations"])
            record[f"from exact: {line}"] = distances(percepts[line], exact).tolist()
            percepts[line] = exact.astype("f4")
    for table in Path("out.csv"), *sorted(Path("out").glob("*.csv")):
        record[f"columns: {table}"] = table.read_text().splitlines()[0]
    save_json(folder / "interface.json", record)
    np.savez_compressed(folder / "percepts.npz", **percepts)


def record_journal(folder, program):
    journal = Path("t.csv.journal")
    with subprocess.Popen([program, *SWEEP.split(), "--threads", "1"]) as process:
        while not journal.exists() or journal.read_text().count("\n") < 4:
            time.sleep(1e-4)
        process.kill()
    (folder / journal).write_text("".join(journal.read_text().splitlines(True)[:4]))


def main():
    import percept
    folder = DATA / sys.argv[1]
    program, include = Path(sys.argv[2]).resolve() / "percept", Path(sys.argv[3]).resolve()
    folder.mkdir(exist_ok=True)
    os.chdir(tempfile.mkdtemp())
    write_inputs()
    record_program(folder, program, include)
    record_journal(folder, program)
    save_json(folder / "python.json", python_api.signatures(percept))
    np.savez_compressed(folder / "parts.npz", **python_api.results(percept))


if __name__ == "__main__":
    main()
