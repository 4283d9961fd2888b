"""A client for Keyrail, the animation curve and camera path server."""

# Every import within the package is relative, so that a plug-in can bundle it under its own name.
from .client import Client
from .documents import Collection, Document, Motions, Surfaces
from .errors import KeyrailError, Problem, Unreachable
from .events import Change, Watch

__all__ = [
    "Change",
    "Client",
    "Collection",
    "Document",
    "KeyrailError",
    "Motions",
    "Problem",
    "Surfaces",
    "Unreachable",
    "Watch",
]
