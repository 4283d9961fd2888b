"""Requests run on one other thread, so that Blender never waits and pushes arrive in order."""

import functools
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar
from urllib.parse import urlsplit

import bpy

from .keyrail import Client, KeyrailError
from .settings import preferences

# The errors that a user can fix. Anything else is a bug, and keeps its traceback.
FAILURES = (KeyrailError, ValueError)

_THIS_MACHINE = ("localhost", "127.0.0.1", "::1")

Result = TypeVar("Result")


@functools.cache
def _worker() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(1, "keyrail")


def submit(job: Callable[[Client], Result]) -> "Future[Result]":
    """The job must not touch bpy, which is not safe on other threads."""
    url = preferences().url
    # Blender 4.2 and later let the user forbid add-ons to go online.
    if not getattr(bpy.app, "online_access", True) and urlsplit(url).hostname not in _THIS_MACHINE:
        raise ValueError("Turn on Allow Online Access in the preferences to reach another machine.")
    client = Client(url, preferences().token or None)

    def run() -> Result:
        with client:
            return job(client)

    return _worker().submit(run)


def stop() -> None:
    _worker().shutdown(wait=False, cancel_futures=True)
    _worker.cache_clear()
