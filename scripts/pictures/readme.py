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


def draw(folder: Path) -> None:
    rows, cols = np.mgrid[:128, :256]
    discs = (np.hypot(rows - 63.5, cols % 128 - 63.5) < 20) * (1 + cols // 128)
    light = np.where((cols < 128)[..., None], [0.62, 0.2, 0.32], [0.1, 0.38, 0.3])
    light[discs > 0] = 0.3
    seen = percept.run("appearance", light, ppd=16)
    # Below, each disc has the colour that the model sees in it, on one grey ground.
    apart = np.full_like(light, 0.3)
    for label in (1, 2):
        apart[discs == label] = seen.percept[discs == label].mean(0)
    seen.percept = np.vstack([light, apart])

    figure = percept.stimulus("measured-ebbinghaus")
    sizes = percept.run("geometry", figure, mask=figure)
    made = percept.design("odog:ppd=8", np.full(discs.shape, 0.5), mask=discs, judge=[])
    montage(folder / "readme.png", {
        "Two equal greys, and\nthe colours that it sees": picture(seen),
        "Two equal discs, and\nthe sizes that it sees": picture(sizes),
        "Two equal greys, in an illusion\nthat a model designed": picture(made)}, 210)
