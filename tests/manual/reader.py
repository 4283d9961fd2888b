"""A reader of the manual, who has a new server and an empty folder, and pastes examples into a shell."""

import json
import os
import subprocess
import tempfile
import unittest
import urllib.request
from pathlib import Path

from manual import examples
from server import BINARY, Server

# Stops at the first command that fails, and counts an error reply as a failure.
STRICT = 'set -eo pipefail; curl() { command curl -sS --noproxy "*" --fail-with-body "$@"; }\n'


class Reader(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.server = self.enterContext(Server())
        # What the manual says, and what stands for it here.
        self.stand_ins = {":7420": f":{self.server.port}", "/srv/": f"{self.folder}/"}
        self.environment = {name: value for name, value in os.environ.items() if "KEYRAIL_" not in name}
        self.environment["PATH"] = f"{Path(BINARY).parent}:{os.environ['PATH']}"
        self.environment["KEYRAIL_URL"] = self.server.url

    def command(self, script):
        for written, here in self.stand_ins.items():
            script = script.replace(written, here)
        return ["bash", "-c", STRICT + script]

    def paste(self, script):
        """Returns what it printed."""
        done = subprocess.run(
            self.command(script),
            cwd=self.folder,
            env=self.environment,
            capture_output=True,
            text=True,
            timeout=60,
        )
        self.assertEqual(done.returncode, 0, f"{script}\n{done.stdout[-1000:]}\n{done.stderr}")
        return done.stdout

    def paste_page(self, page):
        return [self.paste(script) for script in examples(page, "sh")]

    def start(self, script):
        """For one command that runs until it is stopped."""
        command = self.command("exec " + script)
        process = subprocess.Popen(command, env=self.environment, stdout=subprocess.PIPE, text=True)
        self.enterContext(process)
        self.addCleanup(process.terminate)
        return process

    def get(self, path):
        with urllib.request.urlopen(f"{self.server.url}/v1/{path}", timeout=60) as reply:
            return json.load(reply)
