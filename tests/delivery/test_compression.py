"""Accept-Encoding, and what it does to ETags and Vary."""

import gzip

from served import Served, keyed, point

PATH = "/v1/tracks/long"


class Compression(Served):
    def setUp(self):
        self.track = {"ease": "in-out-sine", **keyed(50, value=point)}
        self.written = self.ok("PUT", PATH, self.track)

    def test_text_is_the_same_compressed_or_not_in_any_order(self):
        self.ok("PUT", "/v1/tracks/streamed", keyed(5000, value=point))
        paths = [PATH, PATH + "/segments", PATH + "/keys", PATH + "/export?format=gltf", PATH + "/plot",
                 PATH + "/export?format=csv", "/v1/tracks/streamed", "/openapi.yaml"]
        for number, path in enumerate(paths):
            codings = ["gzip", "identity", "gzip", "identity", "gzip"][number % 2:]
            replies = [self.ok("GET", path, Accept_Encoding=coding) for coding in codings]
            plain = replies[codings.index("identity")]
            for coding, reply in zip(codings, replies):
                with self.subTest(path=path, coding=coding):
                    is_packed = coding == "gzip"
                    self.assertEqual(gzip.decompress(reply.body) if is_packed else reply.body, plain.body)
                    self.assertEqual(reply.headers.get_all("Content-Encoding"),
                                     ["gzip"] if is_packed else None)
                    self.assertEqual(reply.headers.get_all("ETag"),
                                     [plain.headers["ETag"]])
                    self.assertEqual(len(reply.headers.get_all("Vary")), 1)
                    self.assertIn("Accept-Encoding", reply.headers["Vary"])
                    for name in ("Content-Type", "Content-Disposition", "Keyrail-Max-Error", "Cache-Control"):
                        self.assertEqual(reply.headers.get_all(name), plain.headers.get_all(name))

    def test_the_editors_scripts_are_compressed_and_keep_their_policy(self):
        page = self.ok("GET", "/").body.decode()
        if "built without its editor" in page:
            self.skipTest("no editor")
        path = "/assets/" + page.split('src="')[1].split('"')[0].split("assets/")[1]
        plain = self.ok("GET", path)
        for _ in range(2):
            packed = self.ok("GET", path, Accept_Encoding="gzip, deflate, br, zstd")
            self.assertEqual(gzip.decompress(packed.body), plain.body)
            self.assertEqual(packed.headers.get_all("Content-Security-Policy"),
                             [plain.headers["Content-Security-Policy"]])

    def test_the_header_is_read_with_its_weights(self):
        for header, is_packed in {"gzip": True, "br, GZIP;q=0.5": True, "*": True, "x-gzip": True, "": False,
                                  "gzip;q=0": False, "gzip ; q=0.0, *": False, "br": False, "gzipped": False,
                                  "gzip;q=0.5, identity": False, "gzip;q=": False, ",;,": False}.items():
            reply = self.ok("GET", PATH, Accept_Encoding=header)
            self.assertEqual("Content-Encoding" in reply.headers, is_packed, header)

    def test_samples_binary_files_short_replies_and_writes_are_plain(self):
        for path in (PATH + "/samples?count=999", PATH + "/export?format=glb", PATH + "?keys=false"):
            self.assertNotIn("Content-Encoding", self.ok("GET", path, Accept_Encoding="gzip").headers)
        self.assertNotIn("Content-Encoding", self.ok("PUT", PATH, self.track, Accept_Encoding="gzip").headers)

    def test_head_has_the_headers_of_get(self):
        head, whole = (self.ok(method, PATH + "/segments", Accept_Encoding="gzip")
                       for method in ("HEAD", "GET"))
        self.assertEqual((head.body, head.headers["Content-Encoding"]), (b"", "gzip"))
        self.assertEqual(int(head.headers["Content-Length"]), len(whole.body))

    def test_the_tag_of_a_compressed_reply_serves_in_both_conditions(self):
        for path in (PATH, PATH + "/segments"):
            etag = self.ok("GET", path, Accept_Encoding="gzip").headers["ETag"]
            for tag in (etag, "W/" + etag):
                reply = self.send("GET", path, Accept_Encoding="gzip", If_None_Match=tag)
                self.assertEqual((reply.status, reply.body, reply.headers["ETag"]), (304, b"", etag))
                self.assertIn("Accept-Encoding", reply.headers["Vary"])
            self.assertEqual(self.send("GET", path, If_None_Match='"other"').status, 200)
            self.ok("PUT", PATH, self.track, If_Match=etag)
            self.assertEqual(self.send("PUT", PATH, self.track, If_Match=etag).status, 412)
            self.assertEqual(self.send("GET", path, Accept_Encoding="gzip", If_None_Match=etag).status, 200)
