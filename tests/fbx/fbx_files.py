"""Makes FBX files for the tests, in either encoding."""

import array
import itertools
import struct
import zlib
from dataclasses import dataclass, field

TICKS = 46_186_158_000
CONSTANT, NEXT, LINEAR, CUBIC = 0x2, 0x102, 0x4, 0x8
AUTO, TCB, USER = CUBIC | 0x100, CUBIC | 0x200, CUBIC | 0xC00
CLAMPED, EVEN, NO_OVERSHOOT, WEIGHTED = 0x1000, 0x2000, 0x4000, 0x3000000
T, R, S = "Lcl Translation", "Lcl Rotation", "Lcl Scaling"
FLAGS = ("Active", "Mute", "Solo", "LimitOnly")


class Long(int):
    """A 64-bit integer."""


class Letter(str):
    """A one-byte code."""


class Raw(bytes):
    """A value's bytes as they stand in a binary file."""


@dataclass
class Name:
    text: str
    kind: str


@dataclass
class Record:
    name: str
    values: tuple = ()
    children: list = field(default_factory=list)


@dataclass
class Key:
    """`data` is the two slopes, or tension, continuity and bias."""

    time: float
    value: float
    flags: int = LINEAR
    data: tuple = (0, 0)
    weights: tuple = (0.3333, 0.3333)

    def floats(self):
        packed = round(self.weights[0] * 1e4) | round(self.weights[1] * 1e4) << 16
        return (*self.data, *struct.unpack("<f", struct.pack("<I", packed)))[:3] + (0,)


def properties(values):
    """A float is a number, an int a choice or a flag, a Long a time, and a tuple a vector."""
    records = []
    for name, value in values.items():
        if isinstance(value, tuple):
            kind = (name, "", "A") if name in (T, R, S) else ("Vector3D", "Vector", "")
            records.append(Record("P", (name, *kind, *map(float, value))))
        elif isinstance(value, float):
            records.append(Record("P", (name, "Number", "", "A", value)))
        else:
            kind = "KTime" if isinstance(value, Long) else "bool" if name.endswith(FLAGS) else "enum"
            records.append(Record("P", (name, kind, "", "", value)))
    return Record("Properties70", (), records)


class Scene:
    """In metres at 24 frames per second, unless the settings say otherwise."""

    def __init__(self, creator="Tests", ticks=TICKS, **settings):
        self.creator, self.ticks = creator, ticks
        self.settings = {"UnitScaleFactor": 100.0, "TimeMode": 11} | settings
        self.objects, self.connections, self.templates = [], [], {}
        self.ids = itertools.count(2 ** 60 + 1)
        self.stack = self.base = None

    def add(self, record, name, subclass="", values=None, children=(), kind=None):
        own = Long(next(self.ids))
        inner = [*([properties(values)] if values else []), *children]
        self.objects.append(Record(record, (own, Name(name, kind or record), subclass), inner))
        return own

    def connect(self, source, target, name=None):
        ends = (Long(source), Long(target))
        self.connections.append(Record("C", ("OP", *ends, name) if name else ("OO", *ends)))

    def node(self, name, parent=0, values=None, subclass="Null"):
        own = self.add("Model", name, subclass, values, [Record("Version", (232,))])
        self.connect(own, parent)
        return own

    def camera(self, name="cam", parent=0, values=None, **lens):
        """Returns the node and its attribute."""
        own = self.node(name, parent, {"DefaultAttributeIndex": 0} | (values or {}), "Camera")
        extras = [Record("TypeFlags", ("Camera",)), Record("GeometryVersion", (124,))]
        attribute = self.add("NodeAttribute", name, "Camera", lens, extras)
        self.connect(attribute, own)
        return own, attribute

    def mesh(self, points, faces, *nodes):
        corners = [corner for face in faces for corner in (*face[:-1], ~face[-1])]
        arrays = [Record("Vertices", (array.array("d", itertools.chain(*points)),)),
                  Record("PolygonVertexIndex", (array.array("i", corners),))]
        own = self.add("Geometry", "mesh", "Mesh", children=arrays)
        for node in nodes:
            self.connect(own, node)

    def take(self, name="take", stop=2):
        span = {"LocalStart": Long(0), "LocalStop": Long(stop * self.ticks)}
        self.stack = self.add("AnimationStack", name, values=span, kind="AnimStack")
        self.base = self.layer()

    def layer(self, **values):
        own = self.add("AnimationLayer", "layer", values=values, kind="AnimLayer")
        self.connect(own, self.stack)
        return own

    def curve(self, keys, before=None, after=None, cycles=-1):
        keys = [key if isinstance(key, Key) else Key(*key) for key in keys]
        runs = [(flags, floats, len(list(run)))
                for (flags, floats), run in itertools.groupby(keys, lambda key: (key.flags, key.floats()))]
        arrays = {"KeyTime": array.array("q", [round(key.time * self.ticks) for key in keys]),
                  "KeyValueFloat": array.array("f", [key.value for key in keys]),
                  "KeyAttrFlags": array.array("i", [run[0] for run in runs]),
                  "KeyAttrDataFloat": array.array("f", [x for run in runs for x in run[1]]),
                  "KeyAttrRefCount": array.array("i", [run[2] for run in runs])}
        inner = [Record("Default", (0.0,)), Record("KeyVer", (4009,))]
        inner += [Record(name, (numbers,)) for name, numbers in arrays.items()]
        for side, code in (("Pre", before), ("Post", after)):
            ending = [Record("Type", (Letter(code),)), Record("Repetition", (cycles,))]
            inner += [Record(f"{side}-Extrapolation", (), ending)] if code else []
        return self.add("AnimationCurve", "", children=inner, kind="AnimCurve")

    def animate(self, owner, name, *components, layer=None):
        """Each component is a list of keys, a curve's id, or a float that stands still."""
        if self.stack is None:
            self.take()
        channels = ["d|" + name] if len(components) == 1 else ["d|X", "d|Y", "d|Z"]
        defaults = {channel: own if isinstance(own, float) else 0.0
                    for channel, own in zip(channels, components)}
        node = self.add("AnimationCurveNode", name, values=defaults, kind="AnimCurveNode")
        self.connect(node, layer or self.base)
        self.connect(node, owner, name)
        for channel, own in zip(channels, components):
            if not isinstance(own, float):
                self.connect(own if isinstance(own, Long) else self.curve(own), node, channel)

    def records(self, version):
        header = [Record("FBXHeaderVersion", (1003 if self.ticks == TICKS else 1004,)),
                  Record("FBXVersion", (version,)), Record("Creator", (self.creator,))]
        if self.ticks != TICKS:
            header.append(Record("OtherFlags", (), [Record("TCDefinition", (0,))]))
        kinds = []
        for kind in sorted({own.name for own in self.objects}):
            inner = [Record("Count", (sum(own.name == kind for own in self.objects),))]
            if kind in self.templates:
                title, values = self.templates[kind]
                inner.append(Record("PropertyTemplate", (title,), [properties(values)]))
            kinds.append(Record("ObjectType", (kind,), inner))
        document = Record("Document", (Long(7), "", "Scene"), [Record("RootNode", (Long(0),))])
        return [Record("FBXHeaderExtension", (), header),
                Record("GlobalSettings", (), [Record("Version", (1000,)), properties(self.settings)]),
                Record("Documents", (), [Record("Count", (1,)), document]),
                Record("Definitions", (), [Record("Version", (100,)), *kinds]),
                Record("Objects", (), self.objects), Record("Connections", (), self.connections)]

    def text(self, version=7400):
        lines = [f"; FBX {version // 1000}.{version // 100 % 10}.0 project file"]
        for record in self.records(version):
            lines += text_lines(record, version, "")
        return "\n".join([*lines, ""]).encode()

    def binary(self, version=7400, order="<", deflate=True):
        return Binary(version, order, deflate).file(self.records(version))


def text_value(value):
    if isinstance(value, Name):
        value = f"{value.kind}::{value.text}"
    if isinstance(value, str) and not isinstance(value, Letter):
        return '"' + value.replace('"', "&quot;") + '"'
    return str(value)


def text_lines(record, version, indent):
    if record.values and isinstance(numbers := record.values[0], array.array):
        if record.name == "KeyAttrDataFloat" and version >= 7200:
            numbers = array.array("i", numbers.tobytes())
        return [f"{indent}{record.name}: *{len(numbers)} {{", f"{indent}\ta: " + ",".join(map(str, numbers)),
                indent + "}"]
    head = f"{indent}{record.name}: " + ", ".join(map(text_value, record.values))
    if record.values and not record.children and not isinstance(record.values[0], Long):
        return [head]
    inner = [line for child in record.children for line in text_lines(child, version, indent + "\t")]
    return [head + " {", *inner, indent + "}"]


@dataclass
class Binary:
    version: int
    order: str = "<"
    deflate: bool = True

    def value(self, value):
        if isinstance(value, Raw):
            return value
        if isinstance(value, array.array):
            data = struct.pack(f"{self.order}{len(value)}{value.typecode}", *value)
            data = zlib.compress(data, 1) if self.deflate else data
            code = value.typecode.replace("q", "l").encode()
            return code + struct.pack(self.order + "III", len(value), self.deflate, len(data)) + data
        if isinstance(value, Letter):
            return b"C" + value.encode()
        if isinstance(value, (Name, str)):
            text = f"{value.text}\0\1{value.kind}" if isinstance(value, Name) else value
            data = text.encode(errors="surrogateescape")
            return b"S" + struct.pack(self.order + "I", len(data)) + data
        code, layout = {Long: (b"L", "q"), int: (b"I", "i"), float: (b"D", "d")}[type(value)]
        return code + struct.pack(self.order + layout, value)

    def write(self, out, records):
        head = struct.Struct(self.order + ("QQQB" if self.version >= 7500 else "IIIB"))
        for record in records:
            start, data = len(out), b"".join(map(self.value, record.values))
            out += bytes(head.size) + record.name.encode() + data
            if record.children or not record.values:
                self.write(out, record.children)
            head.pack_into(out, start, len(out), len(record.values), len(data), len(record.name))
        out += bytes(head.size)

    def file(self, records):
        out = bytearray(b"Kaydara FBX Binary  \0\x1a" + bytes([self.order == ">"]))
        out += struct.pack(self.order + "I", self.version)
        self.write(out, records)
        return bytes(out)
