"""What users hand in, as the arrays and paths that the library reads."""
from __future__ import annotations

import numbers
import os
from collections.abc import Mapping
from typing import Any, NamedTuple, Optional, Union

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._messages import warn
from ._numbers import number, unitless

Floats = NDArray[np.float64]
PathLike = Union[str, "os.PathLike[str]"]
ImageLike = Union[ArrayLike, Mapping[str, Any], PathLike]
Source = tuple[Union[str, bytes], Optional[NDArray[Any]]]


class Shown(NamedTuple):
    image: Source
    mask: Optional[Source]
    ppd: Optional[float]


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def path_bytes(value: Any, name: str) -> bytes:
    if not is_path(value):
        raise ValueError(f"{name} must be a path, not {type(value).__name__}")
    path = os.fsencode(value)
    if not path or b"\0" in path:
        raise ValueError(f"{name} is {value!r}, which names no file")
    return path


def real_array(value: Any, name: str) -> NDArray[Any]:
    """In the machine's byte order. Integers keep their type, since it tells their range."""
    if type(value) is not np.ndarray:
        if isinstance(value, np.ma.MaskedArray) and np.any(value.mask):
            raise ValueError(f"{name} has masked values; fill them first")
        if hasattr(value, "toarray"):
            value = value.toarray()
        typed = not isinstance(value, (list, tuple)) or any(hasattr(row, "dtype") for row in value)
        try:
            value = np.asarray(value)
        except (TypeError, ValueError) as error:
            raise ValueError(f"{name} is not an array of numbers: {error}") from None
        if not typed and value.dtype == int:  # Python's integers have no bit depth.
            value = value.astype(float)
    array: NDArray[Any] = value
    kind = array.dtype.kind
    if kind == "O" and all(isinstance(item, numbers.Real) for item in array.flat):
        return array.astype(float)
    if kind not in "buif":
        raise ValueError(f"{name} must hold real numbers, in rows of one length, not {array.dtype}")
    if array.itemsize > 8:
        return array.astype(float)
    return array if array.dtype.isnative else array.astype(array.dtype.newbyteorder("="))


def floats(value: Any, name: str, axes: int, dtype: DTypeLike = np.float64) -> NDArray[Any]:
    """The values as they are, with no scaling."""
    array = real_array(value, name)
    if axes == 1 and array.ndim == 2 and 1 in array.shape:
        array = array.ravel()
    if array.ndim != axes:
        raise ValueError(f"{name} has the shape {array.shape}; it must be {axes}-dimensional")
    # The view drops a byte order that is spelt out, as by scipy.io.loadmat.
    return np.require(array, np.dtype(dtype), ["C", "A"]).view(dtype)


class _Picture(np.ndarray[Any, Any]):
    """The samples of a picture, whose colours are sRGB where an array's are linear."""

    is_picture = True


def _load(image: Any) -> None:
    if image.format != "TIFF":
        image.load()
        return
    # Given a name, Pillow 12 maps the file, and then garbles a TIFF that lies on its side.
    name, image.filename = image.filename, ""
    try:
        image.load()
    finally:
        image.filename = name


def _from_pillow(image: Any, name: str, labels: bool) -> NDArray[Any]:
    """As its file is read. Pillow's arrays leave out palettes, colour spaces and orientation."""
    stored_as = image.format
    _load(image)
    # Pillow itself turns a TIFF.
    turned = "exif" in image.info and stored_as != "TIFF"
    orientation = image.getexif().get(0x0112) if turned else 1
    if "transparency" in image.info and image.mode in ("L", "RGB", "P") and not labels:
        image = image.convert("RGBA")
    elif image.mode in ("CMYK", "YCbCr", "HSV", "LAB") or (image.mode == "P" and not labels):
        image = image.convert("RGB")
    elif image.mode in ("LA", "PA", "RGBa", "RGBX"):
        image = image.convert("RGB" if image.mode == "RGBX" else "RGBA")
    array = real_array(image, name)
    if image.mode == "I" and stored_as in ("PNG", "PPM"):  # It widens their 16 bits to 32.
        array = array.astype(np.uint16)
    if orientation not in range(2, 9):
        return array
    if stored_as is None:
        warn("exif-orientation", f"{name} was turned upright by the EXIF tag that it kept from its "
             "file; if you have turned it already, pass numpy.asarray() of it")
    rows, cols = ((-1, 1), (1, 1), (1, -1), (-1, -1))[orientation % 4]
    return (array.swapaxes(0, 1) if orientation > 4 else array)[::rows, ::cols]


def source(value: Any, name: str, labels: bool = False) -> Source:
    if is_path(value):
        return path_bytes(value, name), None
    if hasattr(value, "getbands"):
        return name, _from_pillow(value, name, labels).view(_Picture)
    return name, real_array(value, name)


def one_ppd(ppd: Any) -> Optional[float]:
    """stimupy gives one for each axis."""
    values = set(np.ravel(np.asarray(unitless(ppd, "ppd"), object)))
    if len(values) != 1:
        raise ValueError(f"ppd is {ppd!r}; pixels must be square")
    value = values.pop()
    if value is not None and not isinstance(value, numbers.Real):
        raise ValueError(f"ppd is {ppd!r}; it must be a number")
    return None if value is None else float(value)


def shown(image: Any, mask: Any = None, name: str = "the image", own_mask: bool = False) -> Shown:
    ppd = None
    if isinstance(image, Mapping):
        if "img" not in image:
            raise ValueError(f"{name} is a dictionary without 'img'; it has {list(image)}")
        if mask is None and own_mask and np.any(image.get("target_mask", 0)):
            mask = image["target_mask"]
        image, ppd = image["img"], one_ppd(image.get("ppd"))
    if isinstance(mask, Mapping):
        if "target_mask" not in mask:
            raise ValueError("the mask is a dictionary without 'target_mask'")
        mask = mask["target_mask"]
    return Shown(source(image, name),
                 None if mask is None else source(mask, "the mask", labels=True), ppd)


def several(images: Any) -> dict[Any, Any]:
    """By name: one image, a list of them, or a dictionary of them."""
    if isinstance(images, Mapping) and "img" not in images:
        return dict(images)
    if hasattr(images, "__next__"):
        images = list(images)
    if not isinstance(images, (list, tuple)) or (images and _is_row(images[0])):
        images = [images]
    paths = [os.fspath(image) for image in images if is_path(image)]
    return dict(zip(paths, images) if len(set(paths)) == len(images) else enumerate(images))


def _is_row(value: Any) -> bool:
    return not (is_path(value) or isinstance(value, Mapping)) and np.ndim(value) < 2


def whole(value: Any, name: str, least: int) -> int:
    value = number(value, name)
    if not isinstance(value, numbers.Integral) or not least <= int(value) < 2**63:
        raise ValueError(f"{name} is {value!r}; it must be a whole number, at least {least}")
    return int(value)


def entries(matrix: Any, name: str) -> tuple[int, int, Floats, Floats, Floats]:
    """The shape, and the row, column and value of each entry of a sparse or dense matrix."""
    if hasattr(matrix, "tocoo"):
        coo = matrix.tocoo()
        shape, row, col, value = coo.shape, coo.row, coo.col, coo.data
    else:
        dense = floats(matrix, name, 2)
        shape, (row, col), value = dense.shape, np.nonzero(dense), dense[dense != 0]
    if len(shape) != 2:
        raise ValueError(f"{name} has the shape {shape}; it must be 2-dimensional")
    return (int(shape[0]), int(shape[1]),
            floats(row, name, 1), floats(col, name, 1), floats(value, name, 1))
