"""CSV, .chan and nerfstudio files, as people save them."""

import math

from support import ServerCase, degrees_apart, distance_apart

CLEAN = "time,x,y\n0,0,1\n1.5,2.5,-1\n3,1234.5,0.25\n"
VALUES = [[0, 1], [2.5, -1], [1234.5, 0.25]]
CHAN = "1 0 0 5 0 170 0 40\n2 1.5 0 5 0 -170 0 42\n"
HALF = math.sqrt(0.5)


class Csv(ServerCase):
    def test_every_spelling_gives_the_same_track(self) -> None:
        european = CLEAN.replace(",", ";").replace(".", ",")
        for name, file in {
            "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
            "Windows-1252": ("Süd €;;\n" + european).replace("1234", "1\u00a0234").encode("cp1252"),
            "old Mac lines": CLEAN.replace("\n", "\r"),
            "from Markdown": f"```csv\n{CLEAN}```\n",
            "Ctrl-Z": CLEAN + "\x1a",
            "Excel's hint": "sep=|\n" + CLEAN.replace(",", "|"),
            "aligned by spaces": CLEAN.replace(",", "   ").replace("time", " Time (s)"),
            "tabs and decimal commas": european.replace(";", "\t"),
            "quoted decimal commas": '"' + european.replace(";", '","').replace("\n", '"\n"')[:-1],
            "grouped digits": european.replace("1234", "1.234"),
            "true minus": CLEAN.replace("-", "\u2212"),
            "titles": 'Take,3,2024\nFrames,240\n"A, ""b""\nc"\n\n,,\n' + CLEAN,
            "numpy's header": "# " + CLEAN,
            "comments": CLEAN.replace("\n3", "\n# 2,9,9\n3"),
            "units below": CLEAN.replace("y\n", "y\ns,m,m\n"),
            "milliseconds": "time_ms,x,y\n0,0,1\n1500,2.5,-1\n3000,1234.5,0.25",
            "columns and rows in any order": "Y,TIME,X\n0.25,3,1234.5\n1,0,0\n-1,1.5,2.5",
            "row numbers and notes": ",time,x,y,note\n0,0,0,1,go\n1,1.5,2.5,-1,\n2,3,1234.5,0.25,take 2",
            "empty columns": CLEAN.replace(",", ",,").replace("\n", ",\n"),
            "joined files": CLEAN + CLEAN,
        }.items():
            with self.subTest(name):
                self.assertEqual(self.samples(self.imported(file), at="0,1.5,3")["value"], VALUES)

    def test_a_bad_cell_is_refused_with_its_line_and_column(self) -> None:
        for cell in ("oops", "", "NaN", "1e999", "#N/A", "2.5 m", "1.2.3", '"2,5"', '"open'):
            with self.subTest(cell):
                self.refused("Title\r\n\r\n" + CLEAN.replace("2.5", cell), "bad_cell", "Line 5, column 2")
        self.refused("0,oops\n1,2\n2,3", "bad_cell", "Line 1, column 2")
        self.refused(CLEAN.replace("1.5", "#REF!"), "bad_cell", "Line 3, column 1")
        self.refused(CLEAN.replace(".", ","), "bad_cell", "Line 3", "decimal commas")
        self.refused(CLEAN + "3,0,0", "duplicate_time", "Line 5", "line 4")

    def test_an_ambiguous_file_names_the_parameter_that_settles_it(self) -> None:
        for file, parameter, choice, value in (
            ("frame,x\n0,0\n48,2", "fps", 24, 1),
            ("time\tx\n0\t0\n2\t1,500", "decimal", "comma", 0.75),
            ("time;x\n0;0,0\n2;1.500", "decimal", "comma", 750),
            ("x,Zeit\n0,0\n6,2", "time_column", "zeit", 3),
        ):
            with self.subTest(file):
                self.assertEqual(self.refused(file, "ambiguous_file")["parameter"], parameter)
                self.assertEqual(
                    self.samples(self.imported(file, **{parameter: choice}), at=1)["value"], [value]
                )

    def test_headings_name_a_cameras_channels(self) -> None:
        for file in (
            "time,position_x,position_y,position_z,qw,qx,qy,qz\n0,1,2,3,1,0,1,0",
            "Time,Rot.Y (deg),Pos Z,Pos Y,Pos X,Rot.X,Rot.Z\n0,90,3,2,1,0,0",
            f"t,tx,ty,tz,rx,ry [rad],rz\n0,1,2,3,0,{math.pi / 2},0",
            "time,x,y,z,target_x,target_y,target_z\n0,1,2,3,0,2,3",
        ):
            with self.subTest(file):
                pose = self.samples(self.imported(file), at=0)
                self.assertEqual(pose["position"], [[1, 2, 3]])
                self.assertLess(degrees_apart(pose["rotation"], [[0, HALF, 0, HALF]]), 1e-9)

    def test_a_camera_may_key_a_channel_on_some_rows(self) -> None:
        file = "time,x,y,z,fov,take\n0,0,0,0,30,7\n1,1,0,0,,7\n2,2,0,0,50,7"
        self.assertEqual(self.samples(self.imported(file), at=1)["fov"], [40])
        self.assertIn("'take'", self.warnings)
        self.assertTrue(self.imported(file.replace(",,", ",40,"), kind="value").startswith("tracks/"))
        self.refused(file.replace("50", "500"), "out_of_range", "Line 4")

    def test_other_files_are_refused_by_name(self) -> None:
        self.refused(b"", "nothing_to_import", "empty")
        self.refused("time,x\n", "nothing_to_import", "no rows")
        self.refused("Dear Sam,\nhere it is.", "unknown_format", "no row")
        self.refused('// A door\n{"keys": [{"value": [1, 2]}]}', "bad_json", "line 1")
        self.refused(b"PK\x03\x04\x14\x00", "unknown_format", "CSV")
        self.refused(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "unknown_format", "neither text")


class Chan(ServerCase):
    def test_rows_turn_the_short_way_however_they_are_saved(self) -> None:
        for file in (CHAN, ("# Tracked\n" + CHAN.replace(" ", "\t").replace(".", ",")).encode("utf-16")):
            pose = self.samples(self.imported(file, fps=25), at=0.06)
            self.assertLess(distance_apart(pose["position"] + pose["fov"], [[0.75, 0, 5], 41]), 1e-9)
            self.assertLess(degrees_apart(pose["rotation"], [[0, 1, 0, 0]]), 1e-9)

    def test_with_commas_it_needs_naming(self) -> None:
        file = CHAN.replace(" ", ",")
        self.assertEqual(self.refused(file, "ambiguous_file")["parameter"], "format")
        self.assertTrue(self.imported(file, format="chan").startswith("cameras/"))
        self.assertTrue(self.imported(file, format="csv").startswith("tracks/"))

    def test_a_short_row_is_refused(self) -> None:
        self.refused(CHAN + "3 2 0 5", "bad_cell", "Line 3, column 5")
        self.refused("1 2 3 4", "bad_cell", "7 or 8", format="chan")


class Nerfstudio(ServerCase):
    def test_frames_are_timed_by_fps_or_else_by_seconds(self) -> None:
        frames = [{"camera_to_world": [2, 0, 0, x, 0, 2, 0, 0, 0, 0, 2, 0], "fov": 60} for x in range(4)]
        for timing in ({"fps": 2, "seconds": 9}, {"seconds": 2}):
            pose = self.samples(self.imported({"camera_path": frames} | timing), at=1)
            self.assertEqual((pose["position"], pose["rotation"]), ([[2, 0, 0]], [[0, 0, 0, 1]]))
        self.refused({"camera_path": frames}, "ambiguous_file", "fps")
        frames[2]["camera_to_world"] = [0] * 16
        problem = self.refused({"camera_path": frames, "fps": 2}, "bad_file")
        self.assertEqual(problem["pointer"], "/camera_path/2/camera_to_world")


class Limits(ServerCase):
    flags = ("--max-keys", "50", "--max-components", "4")

    def test_oversized_tables_are_refused(self) -> None:
        self.refused("".join(f"{i},0\n" for i in range(51)), "too_many_keys", "--max-keys")
        self.refused("0,1,2,3,4,5\n1,1,2,3,4,5", "too_many_components", "--max-components")
        self.refused("0" + ",1" * 5000, "too_much", "columns")
