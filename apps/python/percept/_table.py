"""Tables."""
from __future__ import annotations

import html
from collections.abc import Iterable, Mapping
from typing import Any

from ._stamp import Stamped

_TEXT = {"model", "trial", "family", "kind", "exceeds", "series", "verdict", "error", "source",
         "evidence", "parameter"}


class Table(list[dict[str, Any]], Stamped):
    """A list of rows, each a dictionary with the same keys. pandas.DataFrame takes it as it is."""

    def __init__(self, rows: Iterable[Mapping[str, Any]] = ()) -> None:
        rows = list(rows)
        columns = dict.fromkeys(name for row in rows for name in row)
        super().__init__({name: row.get(name) for name in columns} for row in rows)
        self.__post_init__()

    def _cells(self) -> list[list[str]]:
        def text(value: Any) -> str:
            if isinstance(value, float):
                return f"{value:.4g}"
            return "" if value is None else str(value)

        return [list(self[0]), *([text(v) for v in row.values()] for row in self)] if self else []

    def __repr__(self) -> str:
        cells = self._cells()
        widths = [max(map(len, column)) for column in zip(*cells)]
        return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells) or "[]"

    def _repr_html_(self) -> str:
        rows = ("".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in row)
                for i, row in enumerate(self._cells()) for tag in ["td" if i else "th"])
        return "<table>" + "".join(f"<tr>{row}</tr>" for row in rows) + "</table>"


def parsed(rows: list[dict[str, str]]) -> Table:
    """The library's tables hold text."""
    def value(name: str, text: str) -> Any:
        if name in _TEXT:
            return text
        for kind in (int, float):
            try:
                return kind(text)
            except ValueError:
                pass
        return text or None

    return Table({name: value(name, text) for name, text in row.items()} for row in rows)
