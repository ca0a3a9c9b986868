"""Captioned images side by side, as a small PNG."""
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from PIL import Image

from manual import first_commands


def montage(path: Path, panels: Mapping[str, Any], height: int = 190) -> None:
    """Each panel is a Pillow image. The result is grey unless one of them is in colour."""
    widths = [image.width / image.height for image in panels.values()]
    lines = 1 + max(caption.count("\n") for caption in panels)
    size = (sum(widths) * height + 8 * len(panels)) / 90, (height + 14 + 16 * lines) / 90
    figure, axes = plt.subplots(1, len(panels), figsize=size, dpi=90, layout="constrained",
                                width_ratios=widths)
    for picture, (caption, image) in zip(axes, panels.items()):
        picture.imshow(np.asarray(image.convert("RGB")))
        picture.set_title(caption, fontsize=9)
        picture.set(xticks=[], yticks=[])
    figure.savefig(path)
    plt.close(figure)
    grey = all(image.mode == "L" for image in panels.values())
    drawn = Image.open(path).convert("L" if grey else "RGB")
    (drawn.quantize(64) if grey else drawn).save(path, optimize=True)


def from_page(folder: Path, page: str, captions: Mapping[str, str], height: int = 190) -> None:
    """The files that the first commands of docs/PAGE.md write, by their captions."""
    with first_commands(f"docs/{page}.md") as made:
        montage(folder / f"{page}.png",
                {caption: Image.open(made / name) for caption, name in captions.items()}, height)
