"""The routes, and real replies to every operation, must be as proto/openapi.yaml says."""

import http.client
import json
import re
import subprocess
import unittest
import urllib.parse
from pathlib import Path

import jsonschema
import yaml
from server import BINARY, ROOT, Server

SPEC_TEXT = (ROOT / "proto" / "openapi.yaml").read_text()
SPEC = yaml.load(SPEC_TEXT, yaml.CSafeLoader)
RESOLVER = jsonschema.RefResolver.from_schema(SPEC)
SCHEMAS = SPEC["components"]["schemas"]


def resolved(node):
    return resolved(RESOLVER.resolve(node["$ref"])[1]) if "$ref" in node else node


def operations():
    for path, item in SPEC["paths"].items():
        for method in ("put", "post", "get", "delete"):
            if method in item:
                parameters = [
                    resolved(p) for p in item.get("parameters", []) + item[method].get("parameters", [])
                ]
                yield method.upper(), path, item[method], parameters


def example_body(operation):
    if "requestBody" not in operation:
        return None
    example = next(
        media["example"]
        for media in resolved(operation["requestBody"])["content"].values()
        if "example" in media
    )
    return example if isinstance(example, str) else json.dumps(example)


def id_in(body):
    return json.loads(body).get("id", "example")


def properties_of(schema):
    schema = resolved(schema)
    return [
        *schema.get("properties", {}),
        *(name for part in schema.get("allOf", []) for name in properties_of(part)),
    ]


class OpenApi(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.server = cls.enterClassContext(Server())

    def send(self, method, target, body=None, headers={}):
        connection = http.client.HTTPConnection("127.0.0.1", self.server.port, timeout=60)
        self.addCleanup(connection.close)
        connection.request(method, target, body and body.encode(), headers)
        reply = connection.getresponse()
        return reply, b"" if "event-stream" in reply.getheader("Content-Type", "") else reply.read()

    def check_reply(self, operation, reply, body):
        responses = operation["responses"]
        described = resolved(responses.get(str(reply.status)) or responses[f"{reply.status // 100}XX"])
        headers = described.get("headers", {})
        if "ETag" in headers and ("304" in responses or "Keyrail-Sequence" in headers):
            self.assertIsNotNone(reply.getheader("ETag"))
        if "content" not in described:
            return self.assertEqual(body, b"")
        media = reply.getheader("Content-Type").split(";")[0]
        self.assertIn(media, described["content"])
        if media in ("application/json", "application/problem+json"):
            schema = described["content"][media]["schema"]
            jsonschema.Draft202012Validator(schema, resolver=RESOLVER).validate(json.loads(body))

    def example_request(self, method, path, parameters):
        """Stores the document that the path needs, and returns the path and the example query."""
        if "{id}" in path:
            document = path[: path.index("{id}") + 4]
            body = example_body(SPEC["paths"][document]["put"])
            self.send("PUT", document.replace("{id}", id_in(body)), body)
            path = path.replace("{id}", id_in(body))
        query = {"from": 1, "to": 2} if method == "DELETE" and path.endswith("/keys") else {}
        for parameter in parameters:
            if "example" in parameter and parameter["in"] == "path":
                path = path.replace("{" + parameter["name"] + "}", parameter["example"])
            elif "example" in parameter and parameter["in"] == "query":
                example = parameter["example"]
                query[parameter["name"]] = (
                    ",".join(map(str, example)) if isinstance(example, list) else example
                )
        return path, query

    def test_the_routes_and_their_parameters_are_the_same(self):
        listing = subprocess.check_output([Path(BINARY).parent / "tests" / "spec" / "list_routes"], text=True)
        served = {
            (method, path): sorted(names) for method, path, *names in map(str.split, listing.splitlines())
        }
        described = {
            (method, path): sorted(p["name"] for p in parameters if p["in"] == "query")
            for method, path, _, parameters in operations()
        }
        self.maxDiff = None
        self.assertEqual(served, described)

    def test_every_operation_answers_its_example_and_a_mistake_as_described(self):
        for method, path, operation, parameters in operations():
            with self.subTest(f"{method} {path}"):
                target, query = self.example_request(method, path, parameters)
                body = example_body(operation)
                if method == "POST" and path + "/{id}" in SPEC["paths"]:
                    self.send("DELETE", f"{path}/{id_in(body)}")
                url = f"{target}?{urllib.parse.urlencode(query)}"
                reply, answer = self.send(method, url, body)
                self.assertLess(reply.status, 300, answer[:300])
                self.check_reply(operation, reply, answer)
                if "304" in operation["responses"]:
                    self.assertEqual(
                        self.send(method, url, None, {"If-None-Match": reply.getheader("ETag")})[0].status,
                        304,
                    )
                if path.startswith("/v1"):
                    reply, answer = self.send(method, url + "&no_such_parameter=1", body)
                    self.assertEqual(reply.status, 400)
                    self.check_reply(operation, reply, answer)

    def test_every_listed_choice_is_known_and_its_reply_is_as_described(self):
        for method, path, operation, parameters in operations():
            for parameter in parameters if method == "GET" and path.startswith("/v1") else []:
                schema = resolved(parameter["schema"])
                for choice in (
                    resolved(schema.get("items", schema)).get("enum", [])
                    if parameter["in"] == "query"
                    else []
                ):
                    with self.subTest(f"{path} {parameter['name']}={choice}"):
                        target, query = self.example_request(method, path, parameters)
                        if (
                            choice in ("euler", "angular_velocity")
                            and parameter["name"] == "fields"
                            and "cameras" not in path
                        ):
                            self.send(
                                "PUT",
                                "/v1/tracks/door",
                                '{"kind": "rotation", "keys": [{"euler": [0, 9, 0]}]}',
                            )
                        elif path == "/v1/samples":
                            self.example_request("GET", "/v1/tracks/{id}", [])
                        reply, answer = self.send(
                            method, f"{target}?{urllib.parse.urlencode({**query, parameter['name']: choice})}"
                        )
                        self.assertNotIn(b'"unknown_choice"', answer)
                        self.check_reply(operation, reply, answer)

    def test_every_described_field_is_known(self):
        for kind in ("Track", "Camera"):
            documents = [{name: []} for name in properties_of(SCHEMAS[kind])]
            documents += [{"keys": [{name: {}}]} for name in properties_of(SCHEMAS[kind + "Key"])]
            for document in documents:
                with self.subTest(document):
                    self.assertNotIn(
                        b"unknown_field",
                        self.send("POST", f"/v1/sample/{kind.lower()}", json.dumps(document))[1],
                    )

    def test_the_example_documents_are_as_described(self):
        files = list((ROOT / "proto" / "examples").glob("*/*.json"))
        self.assertGreater(len(files), 3)
        for file in files:
            with self.subTest(file.name):
                reply, answer = self.send("PUT", f"/v1/{file.parent.name}/{file.stem}", file.read_text())
                self.assertEqual(json.loads(answer).get("warnings"), [], answer[:300])
                self.check_reply(SPEC["paths"][f"/v1/{file.parent.name}/{{id}}"]["put"], reply, answer)

    def test_the_file_is_served(self):
        self.assertEqual(self.send("GET", "/openapi.yaml")[1].decode(), SPEC_TEXT)


class ErrorCodes(unittest.TestCase):
    def test_every_code_in_the_source_is_in_the_manual(self):
        source = "".join(file.read_text() for file in (ROOT / "server").rglob("*.[ch]pp"))
        codes = set(
            re.findall(
                r'(?:in_body|in_query|SpecError|Problem(?=[({]\d)|Refusal)[({]\s*(?:\d{3},\s*)?"(\w+)",',
                source,
            )
        )
        self.assertGreater(len(codes), 30)
        self.assertEqual(
            codes - set(re.findall(r"`(\w+)`", (ROOT / "docs" / "errors.md").read_text())), set()
        )
