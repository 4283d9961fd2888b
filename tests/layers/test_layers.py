import tempfile
import unittest
from pathlib import Path

from layers import faults


def faults_of(files):
    with tempfile.TemporaryDirectory() as folder:
        for name, text in {"layers.txt": "low\nhigh\nhigh/*\n", **files}.items():
            Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, name).write_text(text)
        return "\n".join(faults(Path(folder)))


class Layers(unittest.TestCase):
    def test_the_server_keeps_to_its_layers(self):
        self.assertEqual("\n".join(faults(Path(__file__).resolve().parents[2] / "server")), "")

    def test_an_include_may_go_down_but_not_up_or_sideways(self):
        self.assertEqual(faults_of({"high/a/x.cpp": '#include "low/y.hpp"\n#include "high/a/x.hpp"'}), "")
        self.assertIn("includes high/y.hpp", faults_of({"low/x.cpp": '#include "high/y.hpp"'}))
        self.assertIn("includes high/b/y.hpp", faults_of({"high/a/x.cpp": '#include "high/b/y.hpp"'}))

    def test_unlisted_and_crowded_folders_are_named(self):
        self.assertIn("not in layers.txt", faults_of({"other/x.cpp": ""}))
        self.assertIn("has 21 sources", faults_of({f"low/{i}.cpp": "" for i in range(21)}))

    def test_two_types_may_share_a_name_only_in_unnamed_namespaces(self):
        public = "namespace k {\nstruct Frames {\n};\n}  // namespace k\n"
        private = "namespace {\nstruct Frames {\n};\n}  // namespace\n"
        self.assertIn("defines k::Frames", faults_of({"low/x.hpp": public, "high/y.hpp": public}))
        self.assertEqual(faults_of({"low/x.cpp": private, "high/y.cpp": private}), "")
