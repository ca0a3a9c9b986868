"""Writes the type stubs of the functions whose options come from the catalogue: write_stubs.py DIR

The rest of the package has its types inline.
"""
from __future__ import annotations

import ast
import importlib
import inspect
import sys
import textwrap
from pathlib import Path
from typing import Any, Callable

IMPORTS = """\
from collections.abc import Iterable, Mapping
from typing import Any, Callable, Literal

from numpy.typing import ArrayLike

from ._guests import ModelLike
from ._inputs import ImageLike, PathLike
from ._messages import Progress
"""
CLASSES = "from ._network import Network\nfrom ._running import Result\n"


def stub(function: Callable[..., Any]) -> str:
    signature = inspect.signature(function)
    lines: list[str] = []
    for p in signature.parameters.values():
        if p.kind == p.KEYWORD_ONLY and "*," not in lines:
            lines.append("*,")
        default = "" if p.default is p.empty else f" = {p.default!r}"
        lines.append(f"{p.name}: {p.annotation}{default},")
    lines.append(f'"""{function.__doc__}\n"""')
    *arguments, text = (textwrap.indent(line, "    ") + "\n" for line in lines)
    return (f"\ndef {function.__name__}(\n{''.join(arguments)}) -> {signature.return_annotation}:\n"
            + text)


def main(folder: Path) -> None:
    sys.path.insert(0, str(folder.parent))
    package = importlib.import_module(folder.name)
    for name in ("models", "stimuli"):
        module = getattr(package, name)
        (folder / f"{name}.pyi").write_text(
            IMPORTS + CLASSES + "".join(stub(getattr(module, f)) for f in module.__all__), "utf-8")
    exports = [f"from .models import {name} as {name}" for name in package.models.__all__]
    functions = []
    for node in ast.parse((folder / "__init__.py").read_text("utf-8")).body:
        if not isinstance(node, ast.ImportFrom):
            continue
        for name in (alias.name for alias in node.names if alias.name in package.__all__):
            if hasattr(getattr(package, name), "__signature__"):
                functions.append(stub(getattr(package, name)))
            else:
                exports.append(f"from .{node.module or ''} import {name} as {name}")
    (folder / "__init__.pyi").write_text(
        IMPORTS + "\n".join([*exports, "\n__version__: str\n__commit__: str\n"])
        + "".join(functions), "utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
