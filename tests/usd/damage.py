"""Cuts off and damages a text file, which must then be imported or refused cleanly."""

import random
import re
import uuid

EXTREMES = ["0", "-1", "1e308", "-1e308", "1e-320", "1e15", "nan", "None", "Infinity", "", "(", "[", "{", '"']


def damaged(text, seed, count):
    choose = random.Random(seed)
    numbers = list(re.finditer(r"-?\d+(\.\d+)?", text))
    for _ in range(count):
        at = choose.randrange(len(text))
        yield text[:at]
        for (start, end), new in (
            ((at, at + choose.randrange(1, 30)), ""),
            ((at, at + 1), chr(choose.randrange(1, 256))),
            (choose.choice(numbers).span(), choose.choice(EXTREMES)),
        ):
            yield text[:start] + new + text[end:]


def check_damage(case, text, name, count=50):
    """Every reply must be a 201, or a 4xx after which nothing is stored. There must be some of each."""
    statuses = set()
    for file in damaged(text, 16, count):
        prefix = uuid.uuid4().hex
        reply = case.send("POST", "import", file, prefix=prefix, format=name)
        case.assertIn(reply.status, (201, 400, 422), (reply.body, file))
        statuses.add(reply.status)
        for collection in ("tracks", "cameras") if reply.status != 201 else ():
            case.assertEqual(case.ok("GET", collection, prefix=prefix).json["items"], [], file)
    case.assertLessEqual({201, 422}, statuses)
