"""A server for a class of tests, and documents to put on it."""

import contextlib
import http.client
import json
import random
import unittest

from server import Reply, Server


def point(source):
    return [source.uniform(-10, 10) for _ in range(3)]


def keyed(count, seed=1, **fields):
    source = random.Random(seed)
    return {"keys": [{"time": n + n % 3 / 4, **{name: make(source) for name, make in fields.items()}}
                     for n in range(count)]}


class Served(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.server = cls.enterClassContext(Server())

    def send(self, method, path, body=None, **headers):
        """An underscore in a header's name is a dash."""
        link = http.client.HTTPConnection("127.0.0.1", self.server.port, timeout=60)
        with contextlib.closing(link):
            named = {name.replace("_", "-"): value for name, value in headers.items()}
            link.request(method, path, None if body is None else json.dumps(body), named)
            reply = link.getresponse()
            return Reply(reply.status, reply.headers, reply.read())

    def ok(self, method, path, body=None, **headers):
        reply = self.send(method, path, body, **headers)
        self.assertLess(reply.status, 300, reply.body[:300])
        return reply
