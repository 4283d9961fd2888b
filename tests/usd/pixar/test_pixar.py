"""Pixar's library must open each export. What it then writes must still be the same camera."""

import json
import subprocess
from pathlib import Path

from stages import CAMERAS, UsdCase


def rewritten(texts):
    command = ["node", Path(__file__).with_name("rewrite.mjs")]
    run = subprocess.run(command, input=json.dumps(texts), stdout=subprocess.PIPE, text=True, timeout=300)
    run.check_returncode()
    return json.loads(run.stdout)


class Pixar(UsdCase):
    def test_pixar_reads_the_exports(self):
        queries = [{}, {"tolerance": 1e-4}, {"space": "blender", "lens_units": "mm"}]
        paths = {name: self.put("cameras", camera) for name, camera in CAMERAS.items()}
        jobs = [(name, query) for name in CAMERAS for query in queries]
        texts = [self.exported(paths[name], **query) for name, query in jobs]
        *results, broken = rewritten([*texts, texts[0][:-10]])
        self.assertIsNone(broken, "a file that is cut off must be refused, or this checks nothing")
        for (name, query), text in zip(jobs, results, strict=True):
            with self.subTest(name, **query):
                self.assertIsNotNone(text)
                self.assert_same_camera(paths[name], self.imported(text), 3e-4)
