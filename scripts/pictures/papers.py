"""The pictures that open the papers' pages."""
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from manual import first_commands
from montage import from_page, montage


def framed(patch: NDArray[np.float64]) -> Image.Image:
    """Enlarged eightfold, from -0.25 to 1.25, with the blind spot outlined."""
    greys = np.uint8(170 * (patch + 0.25).clip(0, 1.5))
    picture = Image.fromarray(np.kron(greys, np.ones((8, 8), np.uint8)))
    ImageDraw.Draw(picture).rectangle((88, 88, 152, 152), outline=255)
    return picture


def draw(folder: Path) -> None:
    from_page(folder, "neural-fields", {
        "White's illusion": "white.png", "as LHE-3D sees it": "white-seen.png",
        "a photograph": "photo.png", "as LHE-3D sees that": "photo-seen.png"})
    from_page(folder, "compressive-sensing", {
        "a photograph": "photo.png", "rebuilt from spikes": "photo-seen.png",
        "the Hermann grid": "grid.png", "by the classical account": "grid-seen.png"})
    with first_commands("docs/predictive-coding.md") as made:
        bar, seen = (np.load(made / name) for name in ("bar.npy", "bar-seen.npy"))
        montage(folder / "predictive-coding.png",
                {"a bar; the square is the blind spot": framed(bar),
                 "as the network predicts it": framed(seen)})
    from_page(folder, "size-and-orientation", {
        "Ebbinghaus's figure": "pair.png", "as it is deformed": "pair-seen.png",
        "Hering's figure": "hering.png", "as that is deformed": "hering-seen.png"}, 160)
    from_page(folder, "odog", {
        "White's illusion": "white.png", "as ODOG sees it": "odog.png",
        "as FLODOG sees it": "flodog.png"})
    from_page(folder, "scale-space", {
        "a photograph": "photo.png", "from the measured scales": "blurred.png",
        "with the back-solution": "sharp.png", "the paper's wiring, at 5 bits": "coarse.png"})
