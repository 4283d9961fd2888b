"""A client for Keyrail, the animation curve and camera path server."""

# Every import within the package is relative, so that a plug-in can bundle it under its own name.
from .client import Client
from .documents import Collection, Document, Download, Motions, Surfaces
from .errors import KeyrailError, Problem, Unreachable
from .events import Change, Watch

__all__ = [
    "Change",
    "Client",
    "Collection",
    "Document",
    "Download",
    "KeyrailError",
    "Motions",
    "Problem",
    "Surfaces",
    "Unreachable",
    "Watch",
]
