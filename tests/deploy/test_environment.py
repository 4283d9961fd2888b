"""The variables that Kubernetes and Docker's links set for a service named keyrail."""

import subprocess
import tempfile
import unittest

from server import BINARY, Server

LINKS = {
    "KEYRAIL_PORT": "tcp://127.0.0.1:7420",
    "KEYRAIL_PORT_7420_TCP": "tcp://127.0.0.1:7420",
    "KEYRAIL_PORT_7420_TCP_ADDR": "127.0.0.1",
    "KEYRAIL_PORT_7420_TCP_PORT": "7420",
    "KEYRAIL_PORT_7420_TCP_PROTO": "tcp",
    "KEYRAIL_SERVICE_HOST": "127.0.0.1",
    "KEYRAIL_SERVICE_PORT": "7420",
    "KEYRAIL_SERVICE_PORT_HTTP": "7420",
    "KEYRAIL_DATABASE_PORT": "tcp://127.0.0.1:5432",
    "KEYRAIL_NAME": "/web/keyrail",
    "KEYRAIL_ENV_KEYRAIL_DATA": "/data",
}


def run(*arguments, **environment):
    return subprocess.run([BINARY, *arguments], env=environment, capture_output=True, text=True, timeout=60)


class Environment(unittest.TestCase):
    def test_service_links_are_not_settings(self):
        # The server gets as far as refusing this pair of flags, without taking the default port.
        data = self.enterContext(tempfile.TemporaryDirectory())
        ended = run("serve", "--data", data, "--no-auth", "--token", "secret", **LINKS)
        self.assertEqual(ended.returncode, 1, ended.stderr)
        self.assertIn("--no-auth contradicts a token", ended.stderr)

    def test_a_port_is_still_read_and_a_wrong_one_is_still_refused(self):
        with Server() as server:
            self.assertEqual(run("health", **{**LINKS, "KEYRAIL_PORT": str(server.port)}).stdout, "ok\n")
        ended = run("serve", KEYRAIL_PORT="seven")
        self.assertEqual(ended.returncode, 2)
        self.assertIn("'seven' is not a whole number", ended.stderr)
