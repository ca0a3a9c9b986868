"""Stacks, variables, units and the formats of labs: the right value, a warning, or a refusal."""
import io
import struct
import zipfile
from pathlib import Path
from unittest import mock

import matplotlib
import numpy as np
import tifffile
from numpy.testing import assert_allclose
from PIL import Image

from harness import DATA, ProgramTest, needs_format

GREYS = np.array([[0, 64, 10], [128, 255, 200]], np.uint8)
LUMA = np.array([0.299, 0.587, 0.114])


def tiff(data, bits, photometric=1, samples=1, extra=()):
    """A 2 x 3 TIFF of one strip; `extra` holds (tag, shorts)."""
    tags = [(256, [3]), (257, [2]), (258, [bits]), (262, [photometric]), (273, [8]),
            (277, [samples]), (279, [len(data)]), *extra]
    entries = b""
    body = data + b"\0" * (len(data) % 2)
    for tag, values in sorted(tags):
        packed = struct.pack(f"<{len(values)}H", *values)
        place = struct.pack("<I", 8 + len(body)) if len(packed) > 4 else packed.ljust(4, b"\0")
        body += packed if len(packed) > 4 else b""
        entries += struct.pack("<HHI", tag, 3, len(values)) + place
    directory = struct.pack("<H", len(tags)) + entries + bytes(4)
    return b"II*\0" + struct.pack("<I", 8 + len(body)) + body + directory


def bmp(bits, compression, table, pixels, header=40, rows=2):
    """A BMP of three columns; `table` follows the first 40 bytes of its header."""
    start = 54 + len(table)
    return (b"BM" + struct.pack("<4I2i2HI20x", start + len(pixels), 0, start, header, 3, rows, 1,
                                bits, compression) + table + pixels)


class Reading(ProgramTest):
    def check(self, line, expected=GREYS / 255, warning=None):
        if warning:
            self.warns(f"convert {line} -o out.npy", warning)
        else:
            self.ok(f"convert {line} -o out.npy")
        self.assertEqual(np.load("out.npy").shape, expected.shape)
        assert_allclose(np.load("out.npy"), expected, atol=1e-7, rtol=0)

    def check_stack(self, name, frames, **options):
        self.fails(f"convert {name} -o out.npy", "stack", "--frame")
        self.fails(f"convert {name} -o out.npy --frame {len(frames)}", "no frame")
        for number, frame in enumerate(frames):
            self.check(f"{name} --frame {number}", frame / 255, **options)

    def check_animation(self, name, **options):
        frames = [GREYS, GREYS.copy(), 255 - GREYS]
        frames[1][1, 1] = 3  # Stored as a patch of the first.
        first, *rest = map(Image.fromarray, frames)
        first.save(name, save_all=True, append_images=rest, **options)
        self.check_stack(name, frames)

    def check_modes(self, name, modes, **options):
        colours = Image.fromarray(self.random.integers(0, 256, (9, 13, 3), dtype=np.uint8))
        for mode in modes:
            colours.convert(mode).save(name, **options)
            with Image.open(name) as image:
                self.check(name, np.asarray(image.convert("RGB")) @ LUMA / 255)
            Path(name).write_bytes(Path(name).read_bytes()[:-8])
            self.fails(f"convert {name} -o cut.npy", "truncated")

    def test_animated_and_turned_png(self):
        self.check_animation("a.png")
        exif = Image.Exif()
        exif[0x0112] = 6
        Image.fromarray(GREYS).save("a.png", exif=exif)
        self.check("a.png", np.rot90(GREYS, -1) / 255)

    @needs_format("GIF")
    def test_gif(self):
        self.check_modes("a.gif", ["L", "P"])
        self.check_animation("a.gif")
        noise = self.random.integers(0, 256, (37, 20), dtype=np.uint8)
        Image.fromarray(noise).save("a.gif", interlace=True)
        self.check("a.gif", noise / 255)
        whole = Path("a.gif").read_bytes()
        Path("a.gif").write_bytes(whole[:6] + struct.pack("<2H", 2, 2) + whole[10:])
        self.fails("convert a.gif -o b.npy --max-pixels 100", "37 x 20", "limit")

    @needs_format("WEBP")
    def test_webp(self):
        self.check_modes("a.webp", ["RGB", "RGBA"], lossless=True)
        self.check_animation("a.webp", lossless=True)

    def test_bmp(self):
        self.check_modes("a.bmp", ["1", "L", "P", "RGB"])
        palette = bytes(np.arange(256, dtype="u1").repeat(4))
        few = bytes(GREYS.repeat(4))
        fields = struct.pack("<4I", 0xFF00, 0xFF0000, 0xFF000000, 0)
        lines = b"".join(bytes(row.repeat(3)) + bytes(3) for row in GREYS[::-1])
        for data in [
            bmp(24, 0, b"gap!gap", lines),
            bmp(32, 3, fields, bytes(GREYS[::-1].repeat(4)), header=56),
            bmp(32, 0, b"", bytes(np.dstack([GREYS] * 3 + [0 * GREYS])), rows=-2),
            bmp(8, 1, palette, bytes([0, 3, 128, 255, 200, 0, 0, 0,
                                      0, 2, 1, 0, 1, 64, 2, 10, 0, 0, 0, 1])),
            bmp(4, 2, few, bytes([0, 3, 0x34, 0x50, 0, 0, 2, 0x01, 1, 0x20, 0, 1])),
        ]:
            Path("a.bmp").write_bytes(data)
            self.check("a.bmp")
            Path("a.bmp").write_bytes(data[:-6])
            self.fails("convert a.bmp -o b.npy", "truncated")
        Path("a.bmp").write_bytes(bmp(16, 3, struct.pack("<3I", 0xF800, 0x7E0, 0x1F),
                                      struct.pack("<4H", 0xF800, 0x7E0, 0x1F, 0), rows=1))
        self.check("a.bmp", LUMA[None])

    def test_tiff_pages_and_thumbnails(self):
        with tifffile.TiffWriter("a.tif") as file:
            file.write(GREYS[:1, :1], subfiletype=1, subifds=1)
            file.write(GREYS)
        self.check("a.tif")
        with tifffile.TiffWriter("a.tif") as file:
            for page in GREYS, 255 - GREYS:
                file.write(page)
                file.write(page[:1, :1], subfiletype=1)
        self.check_stack("a.tif", [GREYS, 255 - GREYS])
        tifffile.imwrite("a.tif", np.zeros((5, 32, 32), np.uint8))
        Path("a.tif").write_bytes(Path("a.tif").read_bytes()[:3000])
        self.fails("convert a.tif -o b.npy", "truncated")
        tifffile.imwrite("a.tif", np.zeros((5, 8, 8), np.uint8), imagej=True, truncate=True)
        self.fails("convert a.tif -o b.npy", "stack")

    def test_tiff_samples(self):
        pairs = np.dstack([GREYS, np.full_like(GREYS, 51)]).tobytes()
        blended = 0.2 * GREYS / 255 + 0.8
        Path("a.tif").write_bytes(tiff(pairs, 8, samples=2, extra=[(338, [0])]))
        self.check("a.tif", warning="--extra-sample")
        self.check("a.tif --extra-sample alpha", blended)
        self.check("a.tif --frame 1", np.full((2, 3), 0.2))
        palette = (320, [257 * (255 - i) for i in range(256)] * 3)
        Path("a.tif").write_bytes(tiff(GREYS.tobytes(), 8, 3, extra=[palette]))
        self.check("a.tif --range 0,255", 1 - GREYS / 255)
        Path("a.tif").write_bytes(tiff(pairs, 8, 3, 2, [palette, (338, [2])]))
        self.check("a.tif", 1.8 - blended)
        Path("a.tif").write_bytes(tiff(GREYS.repeat(3).tobytes(), 24))
        self.check("a.tif")
        tifffile.imwrite("a.tif", GREYS.astype("u2") * 16, photometric="miniswhite")
        self.check("a.tif --range 0,4080", 1 - GREYS / 255)

    def test_damaged_jpeg(self):
        Image.open(DATA / "camera.png").resize((64, 64)).save("a.tif", compression="jpeg")
        with tifffile.TiffFile("a.tif") as file:
            middle = file.pages[0].dataoffsets[0] + file.pages[0].databytecounts[0] // 2
        whole = Path("a.tif").read_bytes()
        Path("a.tif").write_bytes(whole[:middle] + b"\xff\xd9" + whole[middle + 2:])
        self.fails("convert a.tif -o b.npy", "damaged")
        Image.open(DATA / "camera.png").save("a.jpg")
        Path("a.jpg").write_bytes(Path("a.jpg").read_bytes()[:-2] + b"spare bytes, many\xff\xd9")
        self.warns("convert a.jpg -o b.npy", "damaged")

    def test_pnm_headers_and_stacks(self):
        for gap in b"\n", b"\r\n", b"# c\n", b"# c\n\n", b"\n# c\n", b" # c\n# d\n":
            Path("a.pgm").write_bytes(b"P5 3 2 255" + gap + GREYS.tobytes())
            self.check("a.pgm")
        Path("a.pgm").write_bytes(b"P5 2 1 255\n#\n")
        self.check("a.pgm", np.array([[35, 10]]) / 255)
        Path("a.pgm").write_bytes(b"".join(b"P5 3 2 255\n" + f.tobytes() for f in (GREYS, ~GREYS)))
        self.check_stack("a.pgm", [GREYS, ~GREYS])

    def test_numpy_shapes_and_archives(self):
        wide = np.tile(GREYS, (3, 2))
        for array in wide[None], wide[None, None], wide[None, :, :, None], wide[:, None]:
            np.save("a.npy", array)
            self.check("a.npy", wide / 255)
        np.save("a.npy", np.stack([wide, ~wide]))
        self.check_stack("a.npy", [wide, ~wide])
        np.save("a.npy", np.dstack([wide[:2]] * 4 + [~wide[:2]]))
        self.check("a.npy --frame-axis last --frame 4", ~wide[:2] / 255)
        for save in np.savez, np.savez_compressed:
            save("a.npz", only=GREYS)
            self.check("a.npz")
            save("a.npz", other=~GREYS, wanted=GREYS)
            self.fails("convert a.npz -o b.npy", "'other', 'wanted'", "--variable")
            self.fails("convert a.npz -o b.npy --variable none", "'other', 'wanted'")
            self.check("a.npz --variable wanted")
        np.save("a.npy", np.zeros((2, 2), [("a", "f4")]))
        self.fails("convert a.npy -o b.npy", "structured array")
        several = io.BytesIO()
        np.save(several, GREYS)
        Path("a.npy").write_bytes(2 * several.getvalue())
        self.fails("convert a.npy -o b.npy", "several arrays")

    def test_octave_text(self):
        Path("a.txt").write_text(
            "# name: a\n# type: matrix\n# rows: 1\n# columns: 2\n 0 1\n\n\n"
            "# name: b\n# type: uint8 matrix\n# ndims: 2\n 2 3\n"
            + "".join(f" {value}\n" for value in GREYS.T.flat)
        )
        self.fails("convert a.txt -o b.npy", "'a', 'b'")
        self.check("a.txt --variable a", np.array([[0, 1]]))
        self.check("a.txt --variable b --range 0,255")
        Path("a.txt").write_text("0 1\n1 0\n# next\n1 1\n0 0\n")
        self.warns("convert a.txt -o b.npy", "2 blocks")

    def test_zip64(self):
        array = io.BytesIO()
        np.save(array, GREYS)
        with mock.patch("zipfile.ZIP64_LIMIT", 9), zipfile.ZipFile("a.npz", "w", 8) as archive:
            for name in "first.npy", "a.npy":
                archive.writestr(name, array.getvalue())
        whole = Path("a.npz").read_bytes()
        Path("a.npz").write_bytes(whole[:-14] + b"\xff" * 12 + whole[-2:])
        self.check("a.npz --variable a")

    def test_a_frame_of_an_archive(self):
        frames = self.random.random((5, 6, 7))
        for order in "CF":
            np.savez_compressed("a.npz", np.asarray(frames, order=order))
            self.check("a.npz --frame 3", frames[3])
            self.check("a.npz --frame 3 --frame-axis last", frames[..., 3])

    def test_channels_first(self):
        green = np.zeros((3, 6, 5))
        green[1] = 1
        grey = np.full((6, 5), 0.587)
        np.save("a.npy", green[None])
        self.check("a.npy", grey, "--frame-axis first")
        self.check("a.npy --frame-axis first --frame 0", 0 * grey)
        for array, frame in (green, ""), ([0 * green, green], "--frame 1"):
            np.save("a.npy", array)
            self.fails("convert a.npy -o b.npy", "--channels-first")
            self.check(f"a.npy --channels-first {frame}", grey)

    def test_thousands(self):
        meant = np.array([[3484, 850], [1105, 67]])
        for text, mark in (('"3,484",850\n"1,105",67', "point"), ("3,484\t850\n1,105\t67", "point"),
                           ("3.484;850\n1.105;67", "comma")):
            Path("a.csv").write_text(text)
            self.check("a.csv", meant / [1000, 1], f"3484 (--decimal {mark})")
            self.check(f"a.csv --decimal {mark}", meant)
        Path("a.csv").write_text("1.000.000;2.000,5\n1;2\n")
        self.fails("convert a.csv -o b.npy", "line 1", "--decimal comma")
        self.check("a.csv --decimal comma", np.array([[1e6, 2000.5], [1, 2]]))
        self.fails("convert a.csv -o b.npy --decimal point", "line 1")

    def test_imagej_calibration(self):
        stored = GREYS.astype("u2") * 16 + 32768
        for offset, slope, expected, warning in [
            (-32768.0, 1.0, GREYS * 16.0 / 32767, "--range 0,4095"),
            (5.0, 2.0, stored / 65535, "calibration"),
        ]:
            tifffile.imwrite("a.tif", stored, metadata=None,
                             description=f"ImageJ=1.53t\ncf=0\nc0={offset}\nc1={slope}\n")
            self.check("a.tif", expected, warning)

    def test_false_colour_and_contrast_in_colour(self):
        photo = np.asarray(Image.open(DATA / "camera.png").convert("L"))[::4, ::4]
        for name in "jet", "viridis", "turbo", "magma", "coolwarm", "hot":
            for values in [photo] + [np.tile([0, 128, 255], (9, 3))] * (name != "hot"):
                plot = matplotlib.colormaps[name](values / 255, bytes=True)
                Image.fromarray(np.pad(plot, [(2, 2), (2, 2), (0, 0)], constant_values=255)).save(
                    "a.png")
                self.warns("convert a.png -o b.npy", "false colour")
        Image.fromarray(np.array([[[220, 90, 128], [36, 184, 128]]], "u1")).save("a.png")
        self.warns("convert a.png -o b.npy", "contrast is in colour")
        drawn = [[255, 255, 255], [255, 0, 0], [0, 0, 255], [0, 0, 0]]
        for ordinary in np.array([drawn]), np.dstack([photo, 0.8 * photo, 0.6 * photo]):
            Image.fromarray(ordinary.astype("u1")).save("a.png")
            self.ok("convert a.png -o b.npy")

    def test_unfilled_bits(self):
        for bits in 8, 10, 12, 14:
            top = 2**bits - 1
            stored = (GREYS.astype(int) * top // 255).astype("u2")
            Image.fromarray(stored).save("a.png")
            self.check("a.png", stored / 65535, f"--range 0,{top}")
            self.check(f"a.png --range 0,{top}", stored / top)
            self.check("a.png --range auto", stored / top)
        Image.fromarray(GREYS.astype("u2") * 100).save("a.png")
        self.check("a.png", GREYS * 100.0 / 65535)

    def test_advice_fits_the_data(self):
        np.save("a.npy", np.array([[0, 50, 100.0]] * 3))
        for options in "", "--range 0,10":
            self.fails(f"run lhe2d a.npy -o b.npy {options}", "--range 0,100", "--range auto")
            self.assertNotIn("255", self.call(f"run lhe2d a.npy -o b.npy {options}").stderr)
        self.assertNotIn("255", self.warns("convert a.npy -o b.png", "--range 0,100"))

    def test_alpha_follows_the_range_unless_it_cannot(self):
        for colour, alpha, scale in [(255, 255, "i8"), (4095, 4095, "u2"), (4095, 65535, "u2"),
                                     (100, 1, "f8"), (255, 255, "f8")]:
            pixels = np.zeros((2, 3, 4))
            pixels[0, :, 3] = alpha
            pixels[1, :, 3] = alpha / 5
            pixels[:, 0, :3] = colour / 5
            np.save("a.npy", pixels.astype(scale))
            self.check(f"a.npy --range 0,{colour}", np.array([[0.2, 0, 0], [0.84, 0.8, 0.8]]))

    def test_a_figure_that_matches_the_background(self):
        pixels = np.zeros((9, 9, 2), np.uint8)
        pixels[2:5, 2:5] = 255
        Image.fromarray(pixels).save("a.png")
        self.warns("convert a.png -o b.npy", "--background")
        self.check("a.png --background 0", pixels[..., 0] / 255)
