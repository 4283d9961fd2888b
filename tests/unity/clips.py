"""Writes AnimationClips as Unity does."""

HEAD = "%YAML 1.1\n%TAG !u! tag:unity3d.com,2011:\n"
LISTS = ("Rotation", "CompressedRotation", "Euler", "Position", "Scale", "Float", "PPtr")


def number(value):
    if isinstance(value, tuple):
        return "{" + ", ".join(f"{name}: {x}" for name, x in zip("xyzw", value)) + "}"
    return str(value)


def key(time, value, slope=None, **fields):
    slope = slope or (tuple(0 for _ in value) if isinstance(value, tuple) else 0)
    fields = {"time": time, "value": value, "inSlope": slope, "outSlope": slope, "tangentMode": 0} | fields
    return "      - serializedVersion: 3\n" + "".join(
        f"        {k}: {number(v)}\n" for k, v in fields.items()
    )


def curve(keys, path="", attribute=None, wrap=2, order=4):
    text = "  - curve:\n      serializedVersion: 2\n      m_Curve:\n" + "".join(keys)
    text += f"      m_PreInfinity: {wrap}\n      m_PostInfinity: {wrap}\n      m_RotationOrder: {order}\n"
    return text + (f"    attribute: {attribute}\n" if attribute else "") + f"    path: {path}\n"


def listed(name, curves):
    return f"  m_{name}Curves:" + ("\n" + "".join(curves) if curves else " []\n")


def clip(name="Shot", legacy=0, wrap=0, loop=0, stop=2, head=HEAD, **curves):
    """`curves` has a list of curves for some of LISTS, and for Editor."""
    text = f"{head}--- !u!74 &7400000\nAnimationClip:\n  m_ObjectHideFlags: 0\n  m_Name: {name}\n"
    text += f"  serializedVersion: 6\n  m_Legacy: {legacy}\n  m_Compressed: 0\n"
    text += "".join(listed(kind, curves.get(kind)) for kind in LISTS)
    text += (
        f"  m_SampleRate: 60\n  m_WrapMode: {wrap}\n  m_AnimationClipSettings:\n    serializedVersion: 2\n"
    )
    text += f"    m_StartTime: 0\n    m_StopTime: {stop}\n    m_LoopTime: {loop}\n    m_Mirror: 0\n"
    return text + listed("Editor", curves.get("Editor")) + "  m_EulerEditorCurves: []\n  m_Events: []\n"
