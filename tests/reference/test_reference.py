"""No release may move a curve that someone has stored."""

import unittest

from reference import frozen, sample_all

TOLERANCE = 1e-12


def has_moved(numbers, reference):
    """A curve's size is the largest of its numbers."""
    size = max(map(abs, reference))
    return any(not abs(new - old) <= TOLERANCE * size for new, old in zip(numbers, reference, strict=True))


class Reference(unittest.TestCase):
    def test_every_curve_is_where_it_was(self):
        reference, now = frozen(), dict(sample_all())
        self.assertEqual(now.keys(), reference.keys())
        self.assertEqual([name for name in reference if has_moved(now[name], reference[name])], [])

    def test_a_move_just_past_the_tolerance_is_noticed(self):
        reference = frozen()["closed, natural"]
        self.assertTrue(has_moved([reference[0] + 5 * TOLERANCE, *reference[1:]], reference))
