"""The installed headers: all that version 0.1 declared still compiles, and so does each after windows.h."""

import os
import re
import subprocess
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from server import BINARY

INTERFACE = Path(__file__).parent / "released" / "interface.txt"
COMPILER = [os.environ.get("CXX", "c++"), "-std=c++20"]
HELPERS = "template <class T> T an();\ntemplate <class T> void is(std::type_identity_t<T>);\n"
# What windows.h defines in lower case, unless a program asks it not to.
WINDOWS = """
#define near
#define far
#define pascal
#define cdecl
#define small char
#define hyper long long
#define interface struct
#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))
"""


def statements(line):
    """The C++ for one line of interface.txt."""
    word, _, rest = line.partition(" ")
    name, _, rest = rest.partition(" ")
    if word == "ENUM":
        return [f"static_assert(static_cast<int>({name}::{value}) == {number});"
                for number, value in enumerate(rest.split())]
    if word != "FIELDS":
        return [line]
    fields = [field.rsplit(" ", 1) for field in rest.split(" | ")]
    in_order = ", ".join(f"an<{kind}>()" for kind, _ in fields)
    by_name = ", ".join(f".{field} = an<{kind}>()" for kind, field in fields)
    return [f"new {name}{{{in_order}}};", f"new {name}{{{by_name}}};",
            *(f"is<std::add_lvalue_reference_t<{kind}>>(an<{name}&>().{field});" for kind, field in fields)]


class Released:
    """One header of version 0.1."""

    def __init__(self, section):
        header, names, *self.lines = section.strip().splitlines()
        self.path, *self.includes = header.split()
        self.names = names.split()[1:]

    def reachable_names(self, headers):
        return set(self.names).union(*(headers[path].reachable_names(headers) for path in self.includes))

    def program(self, headers):
        """Includes this header alone, names all that it brought in, and uses all that it declared."""
        code = [f"#include <{self.path}>", "namespace game {"]
        code += [f"using keyrail::{name};" for name in sorted(self.reachable_names(headers))]
        code += [HELPERS, "struct Free { static void use() {"]
        for line in self.lines:
            if line.startswith("SCOPE "):
                code.append(f"}}}};\nstruct Uses{line[6:]} : {line[6:]} {{ static void use() {{")
            else:
                code += statements(line)
        return "\n".join([*code, "}};}"])


class Headers(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        home = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        install = ["cmake", "--install", Path(BINARY).parent, "--component", "library", "--prefix", home]
        subprocess.run(install, check=True, stdout=subprocess.DEVNULL)
        cls.root = home / "include" / "keyrail"
        cls.installed = sorted(str(path.relative_to(cls.root)) for path in cls.root.rglob("*.hpp"))
        # The standard headers are compiled once, for speed. They also have to come before the macros: unlike
        # Microsoft's, this standard library does not guard itself against them.
        text = "".join((cls.root / path).read_text() for path in cls.installed)
        names = {"cassert", "cfloat", "climits", "type_traits", *re.findall(r"#include <(\w+)>", text)}
        cls.standard = home / "standard.hpp"
        cls.standard.write_text("".join(f"#include <{name}>\n" for name in sorted(names)))
        subprocess.run([*COMPILER, "-x", "c++-header", cls.standard, "-o", f"{cls.standard}.gch"], check=True)

    def errors(self, program):
        command = [*COMPILER, "-fsyntax-only", "-I", self.root, "-include", self.standard, "-x", "c++", "-"]
        result = subprocess.run(command, input=program, stderr=subprocess.PIPE, text=True)
        return result.stderr[:3000] if result.returncode else ""

    def test_each_released_header_alone_gives_all_that_it_gave(self):
        sections = INTERFACE.read_text().split("\nHEADER ")[1:]
        headers = {header.path: header for header in map(Released, sections)}
        self.assertEqual(len(headers), 53)
        with ThreadPoolExecutor(int(os.environ.get("JOBS", "2"))) as pool:
            results = pool.map(lambda header: self.errors(header.program(headers)), headers.values())
            for path, errors in zip(headers, results):
                with self.subTest(path):
                    self.assertTrue(not errors, errors)

    def test_a_missing_member_would_be_noticed(self):
        header = Released("curve/jet.hpp\nNAMES Jet\nSCOPE Jet\nFIELDS Jet double value | double d4")
        self.assertIn("d4", self.errors(header.program({})))

    def test_every_header_compiles_after_windows_h_and_leaves_its_macros_defined(self):
        includes = "".join(f"#include <{path}>\n" for path in self.installed)
        kept = "#if !defined(near) || !defined(far) || !defined(min) || !defined(max)\n#error lost\n#endif\n"
        errors = self.errors(WINDOWS + includes + kept)
        self.assertTrue(not errors, errors)

    def test_no_private_dependency_or_server_header_is_installed(self):
        self.assertIn("document/load.hpp", self.installed)
        self.assertNotIn("document/change/key_edit.hpp", self.installed)
        for path in self.installed:
            text = (self.root / path).read_text()
            self.assertIsNone(re.search("#include <(nlohmann|dragonbox|hwy|Eigen)", text), path)
