"""Writers that remember what was acknowledged, and check afterwards that all of it is there."""

import time

from harness import LOST_CONNECTION, Client, Reply, flat, gltf, wait_until


class Writer:
    """Sends writes numbered 1, 2, ... One that got no answer, or a 503, may or may not have been stored."""

    def __init__(self, name: str, client: Client) -> None:
        self.name, self.client = name, client
        self.sent = 0
        self.acknowledged = [0]
        self.unanswered = 0
        status = self.write(0).status
        assert status < 300, f"{name} could not start: {status}"

    def write(self, number: int) -> Reply:
        raise NotImplementedError

    def verify(self, client: Client) -> None:
        raise NotImplementedError

    def __call__(self) -> None:
        self.sent += 1
        try:
            reply = self.write(self.sent)
            if reply.status < 300:
                self.acknowledged.append(self.sent)
                return
            assert reply.status == 503 and reply.headers["Retry-After"], reply.body
        except LOST_CONNECTION:
            self.unanswered += 1
        time.sleep(0.01)

    def verify_whole(self, values: list[float], count: int) -> None:
        """All of one write, and none earlier than the last that was acknowledged."""
        assert len(values) == count and len(set(values)) == 1, f"{self.name} is half written: {set(values)}"
        assert self.acknowledged[-1] <= values[0] <= self.sent, f"{self.name} went back to {values[0]}"


class Replacer(Writer):
    """Replaces a track of several pages."""

    KEYS = 600

    def write(self, number: int) -> Reply:
        return self.client.call("PUT", f"/v1/tracks/{self.name}", flat(number, self.KEYS))

    def verify(self, client: Client) -> None:
        keys = client.ok("GET", f"/v1/tracks/{self.name}").json["keys"]
        self.verify_whole([key["value"] for key in keys], self.KEYS)


class Appender(Writer):
    """Adds a key at a time."""

    def write(self, number: int) -> Reply:
        if number == 0:
            return self.client.call("PUT", f"/v1/tracks/{self.name}", flat(0, 1))
        return self.client.call("POST", f"/v1/tracks/{self.name}/keys", [{"time": number, "value": number}])

    def verify(self, client: Client) -> None:
        stored = client.ok("GET", f"/v1/tracks/{self.name}").json
        lost = set(self.acknowledged) - {key["value"] for key in stored["keys"]}
        assert not lost, f"{self.name} lost the keys {sorted(lost)}"
        assert stored["revision"] == len(stored["keys"]), f"{self.name}'s history is out of step"


class Importer(Writer):
    """Imports a file of many tracks."""

    TRACKS = 40

    def write(self, number: int) -> Reply:
        return self.client.call("POST", f"/v1/import?prefix={self.name}&ids=index", gltf(number, self.TRACKS))

    def verify(self, client: Client) -> None:
        tracks = client.ok("GET", f"/v1/samples?prefix={self.name}.&at=0").json["tracks"]
        self.verify_whole([track["value"][0][0] for track in tracks.values()], self.TRACKS)


class Relinker(Writer):
    """Points a camera at each of two tracks in turn."""

    SUBJECT = {"keys": [{"value": [0, 0, 0]}]}

    def subject(self, number: int) -> str:
        return f"{self.name}.{number % 2}"

    def write(self, number: int) -> Reply:
        if number == 0:
            for either in (0, 1):
                self.client.ok("PUT", "/v1/tracks/" + self.subject(either), self.SUBJECT)
        position = {"follow": self.subject(number), "offset": [number, 0, 0]}
        return self.client.call("PUT", f"/v1/cameras/{self.name}", {"position": position})

    def verify(self, client: Client) -> None:
        """The track that the camera follows cannot be deleted, and the other can."""
        number = client.ok("GET", f"/v1/cameras/{self.name}/samples?at=0").json["position"][0][0]
        self.verify_whole([number], 1)
        followed, other = ("/v1/tracks/" + self.subject(number + n) for n in (0, 1))
        assert client.call("DELETE", followed).status == 409, f"{self.name} has lost its reference"
        client.ok("DELETE", other + "?purge=true")
        client.ok("PUT", other, self.SUBJECT)


def mixed_writers(client: Client, suffix: str = "") -> list[Writer]:
    return [Replacer("replaced" + suffix, client), Appender("first" + suffix, client),
            Appender("second" + suffix, client), Importer("imported" + suffix, client)]


def acknowledged(writers: list[Writer]) -> int:
    return sum(len(writer.acknowledged) - 1 for writer in writers)


def wait_for_each(writers: list[Writer]) -> None:
    """Until each has had one more write acknowledged."""
    before = [len(writer.acknowledged) for writer in writers]
    wait_until(lambda: all(len(writer.acknowledged) > count for writer, count in zip(writers, before)))
