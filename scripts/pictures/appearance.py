"""The picture of docs/appearance.md."""
import csv
import subprocess
import tempfile
from pathlib import Path

import matplotlib
from PIL import Image


def draw(folder: Path) -> None:
    matplotlib.use("agg")
    from matplotlib import pyplot

    with tempfile.TemporaryDirectory() as results:
        subprocess.run(["percept", "score", "appearance", "--trials", "sizes", "-o", results],
                       check=True, stdout=subprocess.DEVNULL)
        with open(Path(results) / "readings.csv", newline="", encoding="utf-8") as file:
            rows = [row for row in csv.DictReader(file) if row["model"] == "appearance"]
    figure, axes = pyplot.subplots(1, 2, figsize=(9, 3.6), layout="tight")
    labels = {"steps": ("luminance, % of the screen's range", "brightness, of 100"),
              "hue": ("hue of the test minus that of the ground, degrees", "shift, degrees")}
    for panel, (name, (across, up)) in zip(axes, labels.items()):
        curves = dict.fromkeys(row["curve"] for row in rows if row["experiment"] == name)
        for index, curve in enumerate(curves):
            x, people, sem, value = ([float(row[key] or 0) for row in rows if row["curve"] == curve]
                                     for key in ("x", "people", "sem", "value"))
            panel.errorbar(x, people, sem, fmt="o", markersize=3, color=f"C{index}", linewidth=0.7)
            panel.plot(x, value, color=f"C{index}", label=curve)
        panel.set(xlabel=across, ylabel=up)
        panel.legend(frameon=False, fontsize=8)
    path = folder / "appearance.png"
    figure.savefig(path, dpi=100)
    pyplot.close(figure)
    Image.open(path).convert("RGB").quantize(64).save(path, optimize=True)
