"""Samples in the binary format as NumPy arrays. NumPy is imported only when they are asked for."""

from __future__ import annotations

import itertools
import re
from typing import TYPE_CHECKING, Any

from .transport import Reply

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Arrays = dict[str, NDArray[Any]]

_DTYPES = {"f64": "<f8", "f32": "<f4"}
_COMPONENT = re.compile(r"_([xyzw]|\d+)$")


def dtype_of(format: str) -> str:
    if format not in _DTYPES:
        raise ValueError(f"The format of arrays is f64 or f32, not {format!r}.")
    return _DTYPES[format]


def read_arrays(reply: Reply, dtype: str) -> Arrays:
    """One array per field, shaped as in JSON: (n,) for numbers and (n, components) for the rest."""
    try:
        import numpy
    except ImportError as error:
        raise ImportError("Arrays need NumPy. Install it, or use samples(), which gives lists.") from error

    labels = reply.headers["Keyrail-Columns"].split(",")
    rows = numpy.frombuffer(bytearray(reply.body), dtype).reshape(-1, len(labels))
    arrays: Arrays = {}
    first = 0
    for field, columns in itertools.groupby(labels, lambda label: _COMPONENT.sub("", label)):
        width = len(list(columns))
        arrays[field] = rows[:, first] if labels[first] == field else rows[:, first:first + width]
        first += width
    return arrays
