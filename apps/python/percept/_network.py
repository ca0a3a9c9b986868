"""Training, saving and loading a predictive-coding network."""
from __future__ import annotations

import io
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._inputs import ImageLike, PathLike, path_bytes, shown, whole
from ._messages import Progress, Watcher, call, call_and_warn
from ._options import Files, options_of, with_options
from ._sweeping import named_images


class Network:
    """From train() or load_network(). Use it as percept.predictive(image, network=...)."""

    def __init__(self, stored: bytes) -> None:
        self._stored = stored

    def __bytes__(self) -> bytes:
        return self._stored

    def arrays(self) -> dict[str, NDArray[Any]]:
        """Everything in its file."""
        with np.load(io.BytesIO(self._stored)) as archive:
            return dict(archive)

    def weights(self, level: int = 0, module: int = 0) -> NDArray[Any]:
        """Those of one module, with a column for each unit. Both numbers count from 0."""
        found = self.arrays().get(f"weights_{level}_{module}")
        if found is None:
            raise ValueError(f"the network has no module {module} at level {level}")
        return found

    def save(self, path: PathLike) -> None:
        """Writes the NPZ file that `percept train` would."""
        call(_core.write_file, path_bytes(path, "path"), self._stored)

    def __repr__(self) -> str:
        return f"Network(units={[int(level[4]) for level in self.arrays()['levels']]})"


def load_network(path: PathLike | None = None) -> Network:
    """The network in a file; by default, the one that percept.predictive uses."""
    if path is None:
        return Network(_core.default_network())
    return Network(call(_core.read_network, path_bytes(path, "path")))


@with_options("train")
def train(images: ImageLike | Iterable[ImageLike], *, output: PathLike | None = None, seed: int = 0,
          progress: Progress = None, **options: Any) -> Network:
    """Trains a predictive-coding network on photographs.

    images : of at least 46 x 46. One, a list, a stack or a folder.
    output : also write it to this NPZ file. An interrupted training then resumes if repeated.
    seed : of the first weights, and of the patches.
    progress : a tqdm bar, or a function of (done, total).
    """
    sources = [shown(image, name=f"image {name}").image
               for name, image in named_images(images, [output]).items()]
    path = b"" if output is None else path_bytes(output, "output")
    with Files() as files, Watcher(progress) as report:
        settings = files.settings(options_of("train"), options, "train")
        return Network(call_and_warn(_core.train, sources, settings, path, whole(seed, "seed", 0),
                                     report))
