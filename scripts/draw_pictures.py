"""Redraws the manual's pictures: draw_pictures.py FOLDER [NAME...]

Each file of pictures/ is a NAME, and has a function draw(folder).
"""
import runpy
import sys
from pathlib import Path


def main(folder: Path, names: list[str]) -> None:
    known = {path.stem: path for path in sorted((Path(__file__).parent / "pictures").glob("*.py"))
             if path.stem != "__init__"}
    for name in set(names) - set(known):
        sys.exit(f"there is no picture '{name}'; choose from {', '.join(known)}")
    folder.mkdir(parents=True, exist_ok=True)
    for name in names or known:
        print(name, flush=True)
        runpy.run_path(str(known[name]))["draw"](folder.resolve())


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
