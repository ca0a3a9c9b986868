"""Writes the weights of examples/data/network.npz where default_network() includes them from."""
import base64
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parent.parent
TARGET = ROOT / "include/percept/models/predictive/detail/default_network.base64"


def main() -> None:
    with np.load(ROOT / "examples/data/network.npz") as archive:
        modules = [f"0_{m}" for m in range(9)] + ["1_0"]
        arrays = [archive[f"{name}_{m}"] for m in modules for name in ("weights", "gains")]
    text = base64.b64encode(b"".join(a.astype("<f4").tobytes() for a in arrays)).decode()
    lines = "".join(f'"{text[i:i + 96]}",\n' for i in range(0, len(text), 96))
    TARGET.write_text("// Written by scripts/embed_network.py.\n" + lines)


if __name__ == "__main__":
    main()
