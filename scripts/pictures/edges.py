"""The picture of docs/edges.md."""
from pathlib import Path

from montage import from_page


def draw(folder: Path) -> None:
    from_page(folder, "edges", {
        "White's illusion": "white.png", "as it is seen": "white-seen.png",
        "simultaneous contrast": "contrast.png", "as that is seen": "contrast-seen.png"}, 125)
