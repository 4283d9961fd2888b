"""Connections, tokens and errors."""

import pickle
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

from fixture import DOOR, ServerTest
from keyrail import Client, Problem, Unreachable


class Connections(ServerTest):
    flags = ("--idle-timeout", "1", "--max-body-mb", "1")

    def test_requests_share_one_connection(self) -> None:
        with Client(self.server.url, "") as client:
            with mock.patch("socket.create_connection", wraps=socket.create_connection) as connect:
                client.tracks.put("door", DOOR)
                self.assertRaises(Problem, client.tracks.get, "missing")
                client.health()
        self.assertEqual(connect.call_count, 1)

    def test_a_write_works_after_the_server_closed_an_idle_connection(self) -> None:
        self.client.health()
        time.sleep(1.5)
        self.assertEqual(self.client.tracks.create(DOOR)["revision"], 1)

    def test_threads_get_their_own_replies(self) -> None:
        def sample(n: int) -> float:
            return float(self.client.tracks.sample_document({"keys": [{"value": n}]}, at=0)["value"][0])

        with ThreadPoolExecutor(4) as pool:
            self.assertEqual(list(pool.map(sample, range(100))), list(range(100)))

    def test_a_problem_carries_its_details(self) -> None:
        with self.assertRaises(Problem) as caught:
            self.client.tracks.put("bad", {**DOOR, "interpolation": "linaer"})
        problem = pickle.loads(pickle.dumps(caught.exception))
        self.assertEqual((problem.status, problem.pointer), (422, "/interpolation"))
        self.assertRegex(str(problem), f"{problem.code} at /interpolation: .*linear")

    def test_a_body_that_is_too_large_gets_its_reason(self) -> None:
        with self.assertRaises(Problem) as caught:
            self.client.tracks.put("large", {**DOOR, "name": "x" * 20_000_000})
        self.assertEqual(caught.exception.status, 413)

    def test_a_silent_server_times_out(self) -> None:
        with socket.create_server(("127.0.0.1", 0)) as silent:
            client = Client(f"http://127.0.0.1:{silent.getsockname()[1]}", "", timeout=0.1)
            self.assertRaisesRegex(Unreachable, "timed out", client.health)
            self.assertRaisesRegex(Unreachable, "timed out", client.watch)

    def test_a_bad_url_or_token_is_refused_without_showing_the_token(self) -> None:
        for url, token in (("127.0.0.1:1", ""), ("http://me:secret@127.0.0.1", ""), (None, "secret\r\nX: 1")):
            with self.assertRaises(ValueError) as caught:
                Client(url, token)
            self.assertNotIn("secret", str(caught.exception))


class Tokens(ServerTest):
    flags = ("--token", "writer", "--read-token", "reader")
    token = "writer"

    def test_each_token_can_do_what_it_should(self) -> None:
        self.client.tracks.put("door", DOOR)
        with mock.patch.dict("os.environ", KEYRAIL_URL=self.server.url + "/", KEYRAIL_TOKEN="reader\n"):
            reader = self.enterContext(Client())
        self.assertEqual(reader.tracks.get("door")["id"], "door")
        reader.watch().close()
        self.assertRaisesRegex(Problem, "403 read_only", reader.tracks.delete, "door")
        self.assertRaisesRegex(Problem, "401 token_missing", Client(self.server.url, "").watch)
