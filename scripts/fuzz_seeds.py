"""Writes a few valid files for each parser: fuzz_seeds.py FOLDER"""
import struct
import sys
from pathlib import Path

import numpy as np
import scipy.io
from PIL import Image


def main() -> None:
    folder = Path(sys.argv[1])
    for parser in "npy", "npz", "mat", "pnm", "text", "network", "pictures":
        (folder / parser).mkdir(parents=True, exist_ok=True)
    for kind in "?", "u1", ">i2", "<f2", "<f4", ">f8":
        np.save(folder / f"npy/{np.dtype(kind).name}", np.ones((2, 3, 3), kind, "F"))
    np.save(folder / "npy/line", np.arange(3.0))
    np.save(folder / "npy/stack", np.ones((2, 1, 5, 5), "u1"))
    np.savez(folder / "npz/stored", a=np.eye(3))
    np.savez_compressed(folder / "npz/deflated", a=np.eye(3))
    cells = np.array([np.eye(2, dtype="u1"), "text"], object)
    for i, image in enumerate([np.eye(3), np.ones((5, 5, 2), "i2"), np.eye(2) > 0, cells]):
        for packed in False, True:
            scipy.io.savemat(folder / f"mat/{i}{packed}", {"a": image}, do_compression=packed)
    scipy.io.savemat(folder / "mat/ppd", {"a": np.eye(2), "ppd": [9, 9]})
    scipy.io.savemat(folder / "mat/struct", {"a": {"b": np.eye(2, dtype="f4")}})
    for bits, coding in (8, 1), (4, 2), (16, 3):
        header = struct.pack("<4I2i2HI20x", 0, 0, 70, 40, 3, 2, 1, bits, coding)
        runs = bytes([0, 3, 1, 0, 1, 0, 0, 0, 0, 2, 1, 0, 2, 1, 0, 1])
        (folder / f"pictures/{bits}.bmp").write_bytes(b"BM" + header + bytes(range(16)) + runs)
    for mode in "1", "P", "RGBA":
        first, second = (Image.fromarray(np.eye(4, 5, k, "u1") * 200).convert(mode) for k in (0, 1))
        first.save(folder / f"pictures/{mode}.bmp")
        for kind in "png", "gif", "tif", "webp":
            if (mode, kind) == ("1", "gif"):
                continue  # Pillow 9 cannot animate it.
            first.save(folder / f"pictures/{mode}.{kind}", save_all=True, append_images=[second])
    for i, picture in enumerate(
        [
            b"P1 2 1 01",
            b"P2\n#\n2 1\n9\n3 9\n",
            b"P3 1 1 7 1 2 3",
            b"P4 9 1 ab",
            b"P5 2 1 999 \1a\2b",
            b"P6 1 1 255\r\nabc",
        ]
    ):
        (folder / f"pnm/{i}").write_bytes(picture)
    for i, text in enumerate(
        [
            '"","V1"\n"1",0.5\n',
            "sep=;\n0,5;1e-3\r\n5%;TRUE",
            "# a\n 1 2\n 3 4\n",
            'image,mask\n"a""b",c\n',
            "0,1,2\n0.1,0.2,0.3\n",
            "1,234;850\n",
            "# name: a\n# type: matrix\n# rows: 1\n# columns: 2\n 0 1\n",
            "# name: a\n# type: uint8 matrix\n# ndims: 3\n 1 2 2\n 0\n 1\n 2\n 3\n",
        ]
    ):
        (folder / f"text/{i}").write_text(text, "utf-16" if i == 1 else "utf-8")
    np.savez(
        folder / "network/tiny",
        format_version=1,
        patch=[[1, 2]],
        prior=[[0.8, 1, 0.8]],
        levels=[[1, 2, 1, 1, 1, 3, 0.05, 0.3, 0.3, 10]],
        weights_0_0=[[1.0], [2.0]],
        gains_0_0=[[1.0]],
    )


if __name__ == "__main__":
    main()
