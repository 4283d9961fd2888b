"""Tables as loggers write them: whatever is guessed about time, axes or lens is right, said or asked."""

import math

from support import ServerCase, degrees_apart, distance_apart

HALF = math.sqrt(0.5)
DRONE = (
    "time(millisecond),datetime(utc),latitude,longitude,compass_heading(degrees),sonar,state,message\n"
    "0,,53.1,-1.2,350,,P-GPS,\n"
    "100,2026-07-14 11:45:06,53.2,-1.3,10,4,P-GPS,3 satellites\n"
    "200,2026-07-14 11:45:06,53.3,-1.4,20,,Landing,\n"
    "300,2026-07-14 11:45:07,53.4,-1.5,30,,Landing,\n"
)


def table(heading: str, *times: object) -> str:
    return f"{heading},x\n" + "".join(f"{time},{row}\n" for row, time in enumerate(times))


class Times(ServerCase):
    def key_times(self, file: str, **query: object) -> list[float]:
        document = self.ok("GET", self.imported(file, **query)).json
        return [key["time"] if "time" in key else key["frame"] for key in document["keys"]]

    def test_every_notation_gives_its_times(self) -> None:
        for file, query, times in (
            (table("time (milliseconds)", 0, 1500), {}, [0, 1.5]),
            (table("TimeUS", 0, 1500000), {}, [0, 1.5]),
            (table("t_ns", 0, 1500000000), {}, [0, 1.5]),
            (table("time_boot_ms", 0, 1500), {"time_column": 1}, [0, 1.5]),
            (table("time", 0, 0.5), {"time_unit": "days"}, [0, 43200]),
            (table("time (s)", 0, 1500), {"time_unit": "ms"}, [0, 1.5]),
            (table("time", "2024-02-28 23:59:59.25", "2024-03-01T00:00:00"), {}, [0, 86400.75]),
            (table("date", "2025/12/31 11:59:59 PM", "2026/1/1 12:00:01 AM"), {}, [0, 2]),
            (table("time", "20250301T100000Z", "20250301T053001-0430"), {}, [0, 1]),
            (table("time", "2025:03:01 10:00:00", "2025:03:01 10:01:00"), {}, [0, 60]),
            (table("time", "23:59:59.5", "00:00:01"), {}, [86399.5, 86401]),
            (table("time", "00:01.5", "01:00.0"), {}, [1.5, 60]),
            (table("TC", "01:00:00:00", "01:00:01:01"), {"fps": 23.976}, [86400, 86425]),
            (table("timecode", "00:09:59;29", "00:10:00;00"), {"fps": 29.97}, [17981, 17982]),
            (table("timecode", "00:00:59;59", "00:01:00;04"), {"fps": 59.94}, [3599, 3600]),
            ("2025-03-01T10:00:00,1\n2025-03-01T10:00:02,2", {}, [0, 2]),
            ("5\n3\n4", {"time_column": "none", "fps": 2}, [0, 1, 2]),
        ):
            with self.subTest(file):
                self.assertEqual(self.key_times(file, **query), times)

    def test_a_guess_names_the_parameter_that_changes_it(self) -> None:
        for file, word, settled in (
            (table("time", 1, 2, 3), "time_unit=frames", {"time_unit": "s"}),
            (table("timestamp", 0.5, 17.1, 33.8), "time_unit", {"time_unit": "ms"}),
            (table("time", 45700.25, 45700.5), "time_unit=days", {"time_unit": "days"}),
            ("0.5 1\n0.7 2", "time_column=none", {"time_column": 1}),
            ("time,x,y,z,rx,ry,rz\n0,0,0,0,0,1.5,3", "angle_unit", {"angle_unit": "radians"}),
            ("time,x,y,z,focal\n0,0,0,0,35", "sensor_width", {"sensor_height": 20}),
            ("time,x,y,z,hfov\n0,0,0,0,35", "aspect", {"aspect": 2}),
            ("time,x,y,z,fov\n0,0,0,0,35", "horizontal_fov", {"columns": "time,x,y,z,fov"}),
            ("time;x\n0;1,500\n1;2,250", "decimal=point", {"decimal": "comma"}),
            ("1 0 0 0 0 90 0 40\n2 0 0 0 0 91 0 40", "fps", {"fps": 25}),
            ("1 0 0 0 0 90 0 40\n2 0 0 0 0 91 0 40", "lens=", {"lens": "fov"}),
            (DRONE, "unwrap=true", {"unwrap": "false"}),
        ):
            with self.subTest(file):
                self.imported(file)
                self.assertIn(word, self.warnings)
                self.imported(file, **settled)
                self.assertNotIn(word, self.warnings)

    def test_a_clear_table_gets_no_warning(self) -> None:
        self.imported(table("time", 0, 0.5, 1))
        self.assertEqual(self.warnings, "")
        self.imported("time,x,y,z,qx,qy,qz,qw\n0.5,1,2,3,0,0,0,1", space="blender")
        self.assertEqual(self.warnings, "")

    def test_what_cannot_be_guessed_is_asked(self) -> None:
        for file, parameter, words in (
            (table("%time", 1703980000123000000, 1703980000173000000), "time_unit", "are in ns"),
            ("1703980000123,1\n1703980000173,2", "time_unit", "are in ms"),
            (table("timecode", "01:00:00:00", "01:00:00:01"), "fps", "timecode"),
            ("x,OSD.flyTime [s]\n1,0\n2,0.1", "time_column", "time_column=2"),
        ):
            with self.subTest(file):
                self.assertEqual(self.refused(file, "ambiguous_file", words)["parameter"], parameter)

    def test_waypoints_are_not_timed_by_their_latitude(self) -> None:
        file = "latitude,longitude,altitude(m)\n41.25,0.93,50\n41.26,0.94,60"
        self.assertNotIn("latitude", self.refused(file, "ambiguous_file", "time_column=none")["detail"])

    def test_impossible_times_are_refused(self) -> None:
        self.refused(table("time", "2025-02-28", "2025-02-30"), "bad_cell", "Line 3")
        self.refused(table("time", "01/02/2025", "01/03/2025"), "bad_cell", "2025-03-01T")
        self.refused(table("time", "00:00:00:00", "00:00:00:24"), "bad_cell", "Line 3", fps=24)
        self.refused(table("time", "00:00:59;29", "00:01:00;00"), "bad_cell", "skips", fps=29.97)
        self.refused(table("time", "00:00:00;00", "00:00:00;01"), "bad_parameter", "29.97", fps=25)
        self.refused(table("time", 0, 1), "bad_parameter", time_unit="furlongs")

    def test_rows_out_of_order_are_sorted_with_a_warning(self) -> None:
        self.assertEqual(self.key_times(table("time", 0.5, 2.5, 1.5)), [0.5, 1.5, 2.5])
        self.assertIn("line 4", self.warnings)


class Columns(ServerCase):
    def test_a_drone_log_keeps_its_full_columns_of_numbers(self) -> None:
        value = self.samples(self.imported(DRONE, unwrap="true"), at=0.05)["value"]
        self.assertLess(distance_apart(value, [[53.15, -1.25, 360]]), 1e-9)
        for heading in ("datetime", "sonar", "state", "message"):
            self.assertIn(heading, self.warnings)
        chosen = self.imported(DRONE, value_columns="longitude,3")
        self.assertEqual(self.samples(chosen, at=0)["value"], [[-1.2, 53.1]])

    def test_a_bad_cell_in_an_unused_column_does_no_harm(self) -> None:
        self.imported("time,x,y,z,fov,iso\n0,0,0,0,30,100\n1,1,0,0,30,auto")
        self.assertIn("'iso'", self.warnings)

    def test_pose_logs_give_the_same_camera(self) -> None:
        ros = ",".join(f"field.pose.pose.{name}" for name in "position.x position.y position.z".split())
        ros += "".join(f",field.pose.pose.orientation.{axis}" for axis in "xyzw")
        own = ",".join(f"matrix_{i}" for i in range(16))
        by_rows = ",".join(f"m{row}{column}" for row in range(4) for column in range(4))
        matrix = "0,0,-2,0,0,2,0,0,2,0,0,0,1,2,3,1"
        for file, query in (
            (f"%time,field.header.seq,{ros}\n0,7,1,2,3,0,{HALF},0,{HALF}", {}),
            ("#timestamp [ns], p_RS_R_x [m], p_RS_R_y [m], p_RS_R_z [m], q_RS_w [], q_RS_x [], q_RS_y [], "
             f"q_RS_z []\n0,1,2,3,{HALF},0,{HALF},0", {"format": "csv"}),
            (f"time,{own}\n0,{matrix}", {}),
            (f"time,{by_rows}\n0,{matrix}", {}),
            (f"time,{by_rows}\n0,0,0,1,1,0,1,0,2,-1,0,0,3,0,0,0,1", {}),
            ("time,r11,r12,r13,r21,r22,r23,r31,r32,r33,tx,ty,tz\n0,0,0,1,0,1,0,-1,0,0,1,2,3", {}),
            ("time,x,y,z,rx,ry,rz\n0,3,-2,-1,0,-90,0", {"invert": "true"}),
            ("0 9 1 2 3 0 90 0", {"columns": "time,_,x,y,z,rx,ry,rz"}),
            ("time,x,y,z,rx,ry,rz\n0,0,2,3,0,80,0\n0,2,2,3,0,-260,0", {"repeats": "mean"}),
            ("time,x,y,z,qx,qy,qz,qw\n0,1,2,3,0,0.6,0,0.8\n0,1,2,3,0,-0.8,0,-0.6", {"repeats": "mean"}),
        ):
            with self.subTest(file):
                pose = self.samples(self.imported(file, **query), at=0)
                self.assertLess(distance_apart(pose["position"], [[1, 2, 3]]), 1e-9)
                self.assertLess(degrees_apart(pose["rotation"], [[0, HALF, 0, HALF]]), 1e-6)

    def test_wrong_parameters_and_mirrors_are_refused(self) -> None:
        self.refused("0,1,2\n1,2,3", "bad_parameter", "3 columns", columns="time,x")
        self.refused("time,x\n0,1", "bad_parameter", "rotation", invert="true")
        self.refused("time,x\n0,1", "bad_parameter", "'y'", value_columns="y")
        mirror = "time,r11,r12,r13,r21,r22,r23,r31,r32,r33,x,y,z\n0,-1,0,0,0,1,0,0,0,1,1,2,3"
        self.refused(mirror, "bad_cell", "mirrored")
