"""Time and peak memory of `percept run`, on one thread, at a size and at ten times the pixels."""
import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

CAMERA = Path(__file__).parent.parent / "examples/data/camera.png"

# Arguments, the larger side, and the stimulus if not the photograph.
RUNS = [
    ("wc2d --sigma-omega 50 --steps 10", 1024, ""),
    ("lhe2d --sigma-omega 50 --steps 10", 1024, ""),
    ("wc3d --sigma-omega 50 --steps 10", 1024, ""),
    ("lhe3d --sigma-omega 6 --steps 10", 1024, ""),
    ("lhe3d --sigma-omega 50 --steps 10", 1024, ""),
    ("lhe3d --sigma-omega 6 --steps 10 --preset published", 1024, ""),
    ("lhe3d --sigma-omega 50 --steps 10 --preset published", 1024, ""),
    ("compressive", 1000, ""),
    ("compressive --solver tv", 1000, ""),
    ("compressive --refractory 2 --delay 2 --solver l1 --iterations 1", 1000, ""),
    ("scale-space --bits 8", 4096, ""),
    ("predictive", 1024, ""),
    ("size", 1600, "ebbinghaus"),
    ("orientation", 1600, "hering"),
    ("orientation --domain walls", 512, "hering"),
    ("odog --display 0", 1024, ""),
    ("flodog --display 0", 1024, ""),
]


def measure(percept: Path, arguments: str, side: int, stimulus: str) -> tuple[float, float]:
    """Seconds inside the model, and megabytes of the whole process."""
    with tempfile.TemporaryDirectory() as folder:
        image, source = Path(folder) / "in.npy", CAMERA
        if stimulus:
            source = Path(folder) / "stimulus.png"
            subprocess.run([percept, "stimulus", stimulus, "-o", source], check=True)
        np.save(image, np.asarray(Image.open(source).resize((side, side), Image.LANCZOS)))
        model, *options = arguments.split()
        result = subprocess.run(
            [
                "/usr/bin/time",
                "-f",
                "%M",
                percept,
                "run",
                model,
                image,
                "-o",
                f"{folder}/out.npy",
                "--threads",
                "1",
                "--json",
                *options,
            ],
            check=True,
            capture_output=True,
            text=True,
        )
    return json.loads(result.stdout)["results"]["seconds"], int(result.stderr.split()[-1]) / 1024


def best(percept: Path, arguments: str, side: int, stimulus: str) -> tuple[float, float]:
    """Of up to five runs, for as long as eight seconds allow."""
    runs = [measure(percept, arguments, side, stimulus)]
    while len(runs) < 5 and sum(seconds for seconds, _ in runs) + runs[0][0] < 8:
        runs.append(measure(percept, arguments, side, stimulus))
    return min(runs)


def report(percept: Path) -> None:
    print("\nscaling\n\n| percept run | side | seconds | MB | time against a tenth of the pixels |")
    print("| --- " * 5 + "|")
    for arguments, side, stimulus in RUNS:
        small, _ = best(percept, arguments, round(side / 10**0.5), stimulus)
        seconds, memory = best(percept, arguments, side, stimulus)
        print(
            f"| `{arguments}` | {side} | {seconds:.3g} | {memory:.0f} | {seconds / small:.1f}x |",
            flush=True,
        )
