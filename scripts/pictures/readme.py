"""The README's picture: an illusion of colour, one of size, and one that a model designed."""
import io
from pathlib import Path
from typing import Any

import numpy as np
import percept
from PIL import Image

from montage import montage


def picture(result: Any) -> Image.Image:
    return Image.open(io.BytesIO(result._repr_png_()))


def munker() -> Image.Image:
    """Munker's figure, and under each target the colour that the model sees in it."""
    rows, cols = np.mgrid[:144, :224]
    blue = rows // 4 % 2 == 0
    discs = np.hypot(rows - 71.5, cols - np.where(blue, 55.5, 167.5)) < 40
    targets = discs * np.where(blue, 1, 2)
    light = np.where(blue[..., None], [0.1, 0.15, 0.6], [0.7, 0.65, 0.1])
    light[discs] = [0.7, 0.2, 0.1]
    seen = percept.run("appearance", light, ppd=16)
    swatches = np.ones((48, 224, 3))
    swatches[8:, 16:96] = seen.percept[targets == 1].mean(0)
    swatches[8:, 128:208] = seen.percept[targets == 2].mean(0)
    seen.percept = np.vstack([light, swatches])
    return picture(seen)


def ebbinghaus() -> Image.Image:
    """The figure, and under it the sizes that the model sees, in black."""
    figure = percept.stimulus("measured-ebbinghaus", size=448)
    seen = percept.run("geometry", figure, mask=figure)
    seen.percept = np.vstack([figure["img"][112:336], seen.percept[112:336]])
    return picture(seen)


def designed() -> Image.Image:
    rows, cols = np.mgrid[:256, :384]
    discs = (np.hypot(rows - 127.5, cols % 192 - 95.5) < 28) * (1 + cols // 192)
    return picture(percept.design("odog:ppd=12", np.full(discs.shape, 0.5), mask=discs, judge=[]))


def draw(folder: Path) -> None:
    montage(folder / "readme.png", {
        "The two discs are one colour.\nBelow is how a model sees them.": munker(),
        "The central discs are one size.\nBelow is how a model sees them.": ebbinghaus(),
        "The two discs are one grey.\nA model designed their ground.": designed()}, 224)
