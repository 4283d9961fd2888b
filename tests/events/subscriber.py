"""A reader of the stream that shares no code with the clients, and shows each block as it was sent."""

import contextlib
import http.client
import json
import socket
import sqlite3
from pathlib import Path

from server import Server

Block = dict[str, str]


class Subscriber:
    def __init__(self, server: Server, query: str = "", after: object = None) -> None:
        self.connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=30)
        headers = {} if after is None else {"Last-Event-ID": str(after)}
        self.connection.request("GET", "/v1/events" + query, headers=headers)
        self.socket: socket.socket = self.connection.sock
        self.reply = self.connection.getresponse()
        self.opening = self.block() if self.reply.status == 200 else {}

    def __enter__(self) -> "Subscriber":
        return self

    def __exit__(self, *_: object) -> None:
        self.reply.close()
        self.connection.close()

    def block(self) -> Block:
        """The next block's fields; a comment is the field with no name. Raises EOFError at the end."""
        fields = {}
        while (line := self.reply.readline()) != b"\n":
            if not line:
                raise EOFError
            name, _, value = line.decode().partition(":")
            fields[name] = value.strip()
        return fields

    def events(self, count: int) -> list[Block]:
        found: list[Block] = []
        while len(found) < count:
            if "data" in (block := self.block()):
                found.append(block)
        return found

    def documents(self, count: int) -> list[str]:
        """The ids of the documents that the next events are about."""
        return [json.loads(event["data"])["id"] for event in self.events(count)]


def send(server: Server, method: str, path: str, body: object = None) -> int:
    with contextlib.closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=30)) as connection:
        connection.request(method, path, None if body is None else json.dumps(body))
        return connection.getresponse().status


def put_track(server: Server, id: str) -> None:
    status = send(server, "PUT", f"/v1/tracks/{id}", {"keys": [{"value": 1}]})
    if status not in (200, 201):
        raise AssertionError(f"Storing {id} gave {status}.")


def fill_log(data: str, count: int, id: str) -> None:
    """Gives a new data folder a long history by repeating one change. Real writes would take minutes."""
    with Server(data=data) as server:
        put_track(server, id)
    with contextlib.closing(sqlite3.connect(Path(data, "keyrail.db"))) as database, database:
        ((first, *change),) = database.execute("SELECT * FROM changes")
        database.executemany(
            f"INSERT INTO changes VALUES (?{', ?' * len(change)})",
            ((sequence, *change) for sequence in range(first + 1, first + count)),
        )
