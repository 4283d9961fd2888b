"""Runs the tests beside it in Blender. Arguments after "--" are unittest's, such as -k PATTERN."""

import itertools
import sys
import unittest
from pathlib import Path

_, *arguments = itertools.dropwhile(lambda word: word != "--", sys.argv)
discover = ["blender", "discover", "--buffer", "--start-directory", str(Path(__file__).parent)]
if not unittest.main(None, argv=discover + arguments, exit=False).result.wasSuccessful():
    raise AssertionError("Tests failed.")
