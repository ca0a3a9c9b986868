"""The picture of docs/design.md."""
import subprocess
import sys
from pathlib import Path

from PIL import Image


def draw(folder: Path) -> None:
    path = folder / "design.png"
    example = Path(__file__).resolve().parents[2] / "examples/design.py"
    subprocess.run([sys.executable, example, path], check=True)
    Image.open(path).convert("L").save(path, optimize=True)
