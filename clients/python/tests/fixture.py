"""A real server for a class of tests."""

import unittest

from keyrail import Client
from server import Server

DOOR = {
    "interpolation": "linear",
    "keys": [{"time": 0, "value": [0, 0, 0]}, {"time": 2, "value": [2, 4, 0]}],
}
SHOT = {
    "target": [0, 1, 0],
    "keys": [{"time": 0, "position": [8, 2, 0], "fov": 50}, {"time": 2, "position": [0, 3, 8], "fov": 30}],
}


class ServerTest(unittest.TestCase):
    flags: tuple[str, ...] = ()
    token = ""
    server: Server
    client: Client

    @classmethod
    def setUpClass(cls) -> None:
        cls.server = cls.enterClassContext(Server(*cls.flags))
        cls.client = cls.enterClassContext(Client(cls.server.url, cls.token))
