"""PostgreSQL behind a TLS front."""

import http.client

from harness import Client, FaultTest, flat, postgres
from tls_relay import tls_front


class Tls(FaultTest):
    def test_no_load_waits_for_bytes_that_have_already_come(self) -> None:
        url, port = postgres().new_database(), postgres().port
        # Bytes stay in OpenSSL's buffer if an answer's last record is longer than the room left in libpq's.
        # These wide keys make the first record end inside a row, which takes up some of that room, and the
        # paddings step the answer's end across the end of the second record.
        paddings = range(0, 3600, 600)
        writer = self.serve("--database", url)
        for padding in paddings:
            keys = [{"time": time, "value": [padding] * 200} for time in range(18)]
            writer.ok("PUT", f"/v1/tracks/t{padding}", {"keys": keys, "meta": {"padding": "x" * padding}})
        front = self.enterContext(tls_front(port, self.folder()))
        server = self.serve("--database", url.replace(f":{port}/", f":{front}/")
                            + "?sslmode=require&gssencmode=disable&channel_binding=disable")
        client = Client(lambda: http.client.HTTPConnection("127.0.0.1", server.port, timeout=20))
        for padding in paddings:
            self.assertEqual(client.value(f"t{padding}"), [padding] * 200)
        client.ok("PUT", "/v1/tracks/long", flat(1, 20000))
        self.assertEqual(writer.value("long"), 1)
