"""The code in the manual's pages.

manual.py PAGE LANGUAGE  prints that page's blocks in that language.
manual.py                prints every block of C++ as one file, for a compiler to check.
"""
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page: Path, language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)


def all_cpp() -> str:
    """A fragment becomes the body of a function, which has the images that it may speak of."""
    headers = ["iostream", "percept/io/colour.hpp", "percept/percept.hpp"]
    parts = []
    for number, text in enumerate(text for page in PAGES for text in blocks(page, "cpp")):
        headers += re.findall(r"^#include <(.*)>", text, re.M)
        text = re.sub(r"^#include .*\n", "", text, flags=re.M)
        if "int main(" not in text:
            text = f"void fragment() {{\n{text};\n}}"
        parts.append(f"namespace block{number} {{\n{text}\n}}\n")
    given = "extern const percept::Image<float> image, next_frame, weights;\n"
    return "".join(f"#include <{name}>\n" for name in headers) + given + "".join(parts)


@contextmanager
def first_commands(page: str) -> Iterator[Path]:
    """Runs the first shell block of a page, as from the checkout; gives the folder of its files."""
    with tempfile.TemporaryDirectory() as folder:
        os.symlink(ROOT / "examples", Path(folder) / "examples")
        subprocess.run(["sh", "-ec", blocks(ROOT / page, "sh")[0]], cwd=folder, check=True,
                       stdout=subprocess.DEVNULL)
        yield Path(folder)


if __name__ == "__main__":
    print("\n".join(blocks(ROOT / sys.argv[1], sys.argv[2])) if sys.argv[1:] else all_cpp())
