"""The pictures that open the papers' pages."""
from pathlib import Path

from montage import from_page


def draw(folder: Path) -> None:
    from_page(folder, "neural-fields", {
        "White's illusion": "white.png", "as LHE-3D sees it": "white-seen.png",
        "a photograph": "photo.png", "as LHE-3D sees that": "photo-seen.png"})
    from_page(folder, "compressive-sensing", {
        "a photograph": "photo.png", "rebuilt from spikes": "photo-seen.png",
        "the Hermann grid": "grid.png", "by the classical account": "grid-seen.png"})
    from_page(folder, "predictive-coding", {
        "a bar, its middle hidden": "bar.png", "as the network predicts it": "bar-seen.png"})
    from_page(folder, "scale-space", {
        "a photograph": "photo.png", "from the measured scales": "blurred.png",
        "with the back-solution": "sharp.png", "the paper's wiring, at 5 bits": "coarse.png"})
