"""Each route, through the client."""

import tempfile
from pathlib import Path
from unittest import mock

import numpy

from fixture import DOOR, SHOT, ServerTest
from keyrail import Problem

SQUARE = {"type": "bezier", "patches": [[[[0, 0, 0], [0, 2, 0]], [[2, 0, 0], [2, 2, 0]]]]}


class Storing(ServerTest):
    def test_a_document_comes_back_and_can_be_deleted(self) -> None:
        made = self.client.tracks.create({**DOOR, "name": "Tür"})
        self.assertEqual(self.client.tracks.get(made["id"])["name"], "Tür")
        self.client.tracks.delete(made["id"])
        with self.assertRaises(Problem) as caught:
            self.client.tracks.get(made["id"])
        self.assertEqual(caught.exception.status, 404)

    def test_a_stale_etag_stops_every_kind_of_write(self) -> None:
        tracks = self.client.tracks
        stale = tracks.put("guarded", DOOR).etag
        tracks.put("guarded", tracks.get("guarded"), if_match=stale)
        for write in (
            lambda: tracks.put("guarded", DOOR, if_match=stale),
            lambda: tracks.add_keys("guarded", DOOR["keys"], if_match=stale),
            lambda: tracks.remove_keys("guarded", 2, if_match=stale),
            lambda: tracks.delete("guarded", if_match=stale),
        ):
            with self.assertRaises(Problem) as caught:
                write()
            self.assertEqual(caught.exception.status, 412)

    def test_key_edits_make_revisions(self) -> None:
        tracks = self.client.tracks
        tracks.put("edited", DOOR)
        tracks.add_keys("edited", ({"time": time, "value": [time, 0, 0]} for time in (3, 4)))
        tracks.remove_keys("edited", 2, 3)
        self.assertEqual([key["time"] for key in tracks.get("edited")["keys"]], [0, 4])
        self.assertEqual(len(tracks.get("edited", revision=2)["keys"]), 4)
        self.assertEqual([item["revision"] for item in tracks.revisions("edited")], [3, 2, 1])

    def assert_refused(self, status: int, request, *arguments, **options) -> None:
        with self.assertRaises(Problem) as caught:
            request(*arguments, **options)
        self.assertEqual(caught.exception.status, status)

    def test_a_deleted_document_or_an_earlier_revision_is_restored_unless_it_was_purged(self) -> None:
        tracks = self.client.tracks
        for name in ("first", "second"):
            tracks.put("undone", {**DOOR, "name": name})
        tracks.delete("undone")
        self.assertEqual([item["id"] for item in tracks.list("undone", deleted=True)], ["undone"])
        (deleted,) = tracks.deletions("undone")
        self.assert_refused(404, tracks.restore, "undone", deletion=deleted["deletion"] + 1)
        back = tracks.restore("undone", deletion=deleted["deletion"])
        self.assertEqual(back["name"], "second")
        self.assertEqual(tracks.restore("undone", revision=1, if_match=back.etag)["name"], "first")
        self.assert_refused(412, tracks.restore, "undone", revision=2, if_match=back.etag)
        tracks.delete("undone", purge=True)
        self.assert_refused(404, tracks.restore, "undone")

    def test_an_import_says_what_it_replaced_and_can_be_told_to_replace_nothing(self) -> None:
        load, file = self.client.import_file, b"time,x\n0,1\n1,2\n"
        self.assertEqual(load(file, "once", if_none_match="*")["replaced"], [])
        self.assert_refused(412, load, file, "once", if_none_match="*")
        self.assert_refused(412, self.client.tracks.put, "once", DOOR, if_none_match="*")
        etag = self.client.tracks.get("once").etag
        self.assertEqual(load(file, "once", if_match=etag)["replaced"], ["once"])
        self.assert_refused(412, load, file, "once", if_match=etag)

    def test_the_key_routes_can_be_limited_to_one_channel(self) -> None:
        cameras = self.client.cameras
        cameras.put("zoom", SHOT)
        cameras.add_keys("zoom", [{"time": 1, "fov": 20}], channel="fov")
        cameras.remove_keys("zoom", 2, channel="fov")
        for channel, times in (("fov", [0, 1]), ("position", [0, 2])):
            self.assertEqual([key["time"] for key in cameras.keys("zoom", channel=channel)["keys"]], times)

    def test_a_client_that_is_ahead_of_a_new_store_fails_once_and_then_works(self) -> None:
        self.client.tracks.put("ahead", DOOR)
        self.client._transport.reached("999999")
        self.assert_refused(503, self.client.tracks.get, "ahead")
        self.assertEqual(self.client.tracks.get("ahead")["revision"], 1)

    def test_an_edit_is_previewed_stored_or_applied_to_a_draft(self) -> None:
        tracks, steps = self.client.tracks, [{"op": "set", "values": {"name": "edited"}}]
        stale = tracks.put("stepped", DOOR).etag
        self.assertEqual(tracks.edit("stepped", steps, preview=True)["document"]["name"], "edited")
        edited = tracks.edit("stepped", iter(steps), if_match=stale)
        self.assertEqual((edited["revision"], edited.etag), (2, tracks.get("stepped").etag))
        self.assert_refused(412, tracks.edit, "stepped", steps, if_match=stale)
        self.assertEqual(tracks.edit_document(DOOR, steps)["document"]["name"], "edited")
        orbit = self.client.cameras.edit_document(None, [{"op": "orbit", "center": [0, 0, 0], "radius": 3}])
        start = self.client.cameras.sample_document(orbit["document"], at=0)
        self.assertEqual(start["position"], [[0, 0, 3]])

    def test_a_list_goes_through_every_page(self) -> None:
        ids = [f"paged.{n}" for n in range(5)]
        for id in [*ids, "other"]:
            self.client.cameras.put(id, SHOT)
        with mock.patch("keyrail.documents._PAGE", 2):
            self.assertEqual([item["id"] for item in self.client.cameras.list("paged.")], ids)

    def test_an_id_cannot_reach_another_route(self) -> None:
        self.client.tracks.put("door", DOOR)
        for id in ("door/samples", "door?revision=1", "dörr"):
            self.assertRaises(Problem, self.client.tracks.get, id)
        self.assertRaises(ValueError, self.client.tracks.get, "")

    def test_files_go_in_and_out(self) -> None:
        path = Path(self.enterContext(tempfile.TemporaryDirectory()), "lift.csv")
        path.write_text("time,height\n0,1\n2,5\n")
        self.assertEqual(self.client.import_file(path, "lift")["tracks"], ["lift"])
        self.client.import_file(self.client.tracks.export("lift", "csv"), "copy")
        self.assertAlmostEqual(self.client.tracks.samples("copy", at=1)["value"][0], 3)

    def test_an_export_says_what_it_lost(self) -> None:
        self.client.cameras.put("looping", {**SHOT, "after": "loop"})
        warnings = self.client.cameras.export("looping", "glb").warnings
        self.assertIn("dropped", [warning["code"] for warning in warnings])


class Asking(ServerTest):
    def setUp(self) -> None:
        self.client.tracks.put("door", DOOR)
        self.client.cameras.put("shot", SHOT)

    def test_queries_take_lists_keywords_and_exponents(self) -> None:
        tracks = self.client.tracks
        self.assertEqual(tracks.samples("door", at=[1, 1e21])["value"], [[1, 2, 0], [2, 4, 0]])
        self.assertEqual(tracks.samples("door", from_=1, to=None, count=2)["time"], [1, 2])
        self.assertEqual(tracks.sample_document(DOOR, at=1, fields=["velocity"])["velocity"], [[1, 2, 0]])
        self.assertEqual(self.client.samples(cameras=["shot"], at=0)["cameras"]["shot"]["fov"], [50])

    def test_analyses(self) -> None:
        tracks = self.client.tracks
        self.assertAlmostEqual(tracks.report("door")["length"], 20**0.5)
        self.assertAlmostEqual(tracks.closest("door", (1, 2, 3))["gap"], 3)
        self.assertEqual(self.client.cameras.segments("shot", space="unity")["space"], "unity")
        self.assertIn("<svg", tracks.plot("door"))
        self.assertEqual(self.client.basis("bezier", count=2)["weights"][0], [1, 0, 0, 0])

    def test_reduction_drops_needless_keys(self) -> None:
        dense = {"interpolation": "linear", "keys": [{"time": n, "value": 2 * n} for n in range(20)]}
        self.client.tracks.put("dense", dense)
        self.assertEqual(len(self.client.tracks.reduced("dense", 1e-3)["document"]["keys"]), 2)
        self.assertEqual(len(self.client.tracks.reduce_document(dense, 1e-3)["document"]["keys"]), 2)

    def test_surfaces(self) -> None:
        surfaces = self.client.surfaces
        surfaces.put("floor", SQUARE)
        self.assertEqual(surfaces.samples("floor", uv=[(0, 0), (0.5, 1)])["position"], [[0, 0, 0], [1, 2, 0]])
        self.assertEqual(len(surfaces.mesh("floor", resolution=2)["vertices"]), 9)
        self.assertEqual(surfaces.topology("floor", resolution=2)["boundary_edges"], 8)
        self.assertEqual(surfaces.mesh_file("floor", "glb")[:4], b"glTF")
        self.assertEqual(surfaces.report("floor")["bounds"]["max"], [2, 2, 0])

    def test_arrays_equal_the_json_in_shape_and_bits(self) -> None:
        query = {"fps": 29.97, "fields": ["position", "focal_length", "matrix", "angular_velocity"]}
        lists, arrays = self.client.cameras.samples("shot", **query), self.client.cameras.arrays(
            "shot", **query
        )
        self.assertEqual(list(arrays), ["time", *query["fields"]])
        for field, array in arrays.items():
            self.assertEqual(array.tolist(), lists[field], field)
        arrays["position"] *= 100

    def test_arrays_keep_one_component_apart_from_a_number(self) -> None:
        for value, shape in ((1, (3,)), ([1], (3, 1))):
            self.client.tracks.put("one", {"keys": [{"value": value}]})
            array = self.client.tracks.arrays("one", at=[0, 1, 2], format="f32")["value"]
            self.assertEqual((array.shape, array.dtype), (shape, numpy.float32))

    def test_numpy_values_can_be_sent(self) -> None:
        keys = [{"time": numpy.float32(n), "value": row} for n, row in enumerate(numpy.eye(2))]
        samples = self.client.tracks.sample_document({"keys": keys}, at=numpy.array([1.0, 0.0]))
        self.assertEqual(samples["value"], [[0, 1], [1, 0]])
