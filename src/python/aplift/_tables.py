"""Tables with named columns. They reach the library as CSV text, so that they are read exactly as the same table in a file is."""

from __future__ import annotations

import csv
import io
import re
from typing import Any, Mapping, NamedTuple

import numpy as np


class TableText(NamedTuple):
    text: str
    row_count: int


def as_text(table: Any) -> TableText | None:
    """A pandas or Polars DataFrame, a structured array, a dict of columns or a list of dicts; None for anything without names."""
    if isinstance(table, (list, tuple)) and table and all(isinstance(row, Mapping) for row in table):
        names = dict.fromkeys(name for row in table for name in row)
        return _of_columns({name: np.array([row.get(name) for row in table], object) for name in names})
    if isinstance(table, Mapping):
        return _of_columns(table)
    if isinstance(table, np.ndarray) and table.dtype.names:
        return _of_columns({name: table[name] for name in table.dtype.names})
    if not any(isinstance(name, str) for name in getattr(table, "columns", [])):
        return None
    if not hasattr(table, "reset_index"):
        return _of_columns({name: table[name] for name in table.columns})
    levels = [name for name in table.index.names if name is not None and name not in table.columns]
    flat = table.assign(**{str(name): table.index.get_level_values(name) for name in levels})
    return TableText(flat.to_csv(index=False, quoting=csv.QUOTE_NONNUMERIC), len(flat))


def with_rows(message: str, name: str = "detections", header_lines: int = 1) -> str:
    """A message about a line of the text, about the table's row instead."""
    return re.sub(rf"^{name}:(\d+):", lambda place: f"{name}, row {int(place[1]) - header_lines - 1}:", message)


def _of_columns(columns: Mapping[Any, Any]) -> TableText:
    cells = [np.atleast_1d(column).tolist() for column in columns.values()]
    if len({len(column) for column in cells}) > 1:
        lengths = ", ".join(f"{name} has {len(column)}" for name, column in zip(columns, cells))
        raise ValueError(f"the columns differ in their number of rows: {lengths}")
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(columns)
    writer.writerows(zip(*cells))
    return TableText(text.getvalue(), len(cells[0]) if cells else 0)
