"""The picture of docs/geometric-illusions.md."""
import subprocess
import tempfile
from pathlib import Path

from PIL import Image, ImageDraw

ILLUSIONS = ("ebbinghaus delboeuf ponzo muller-lyer "
             "poggendorff zollner rod-and-frame vertical-horizontal").split()
SIDE = 256


def draw(folder: Path) -> None:
    sheet = Image.new("L", (4 * SIDE, 2 * (SIDE + 16)), 255)
    with tempfile.TemporaryDirectory() as scratch:
        for i, name in enumerate(ILLUSIONS):
            for line in (f"stimulus measured-{name} -o figure.png --mask mask.png",
                         "run geometry figure.png -o seen.png --mask mask.png"):
                subprocess.run(["percept", *line.split()], cwd=scratch, check=True,
                               capture_output=True)
            left, top = i % 4 * SIDE, i // 4 * (SIDE + 16)
            with Image.open(Path(scratch) / "seen.png") as seen:
                sheet.paste(seen.resize((SIDE - 8, SIDE - 8), Image.LANCZOS), (left + 4, top + 20))
            ImageDraw.Draw(sheet).text((left + 8, top + 4), name, fill=0)
    sheet.save(folder / "geometry.png", optimize=True)
