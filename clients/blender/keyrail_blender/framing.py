"""How Blender measures a camera's frame. Its sensor, shift and orthographic scale all follow one side."""

from typing import NamedTuple


class Framing(NamedTuple):
    sensor_fit: str  # AUTO, HORIZONTAL or VERTICAL.
    aspect: float  # The picture's width over its height.

    @property
    def heights_per_side(self) -> float:
        """The length of the side that Blender measures along, in picture heights."""
        if self.sensor_fit == "AUTO":
            return max(self.aspect, 1)
        return self.aspect if self.sensor_fit == "HORIZONTAL" else 1

    @property
    def shift_factors(self) -> tuple[float, float]:
        """What turns Blender's shift into Keyrail's, which is in picture widths and picture heights."""
        return self.heights_per_side / self.aspect, self.heights_per_side

    def film_height(self, sensor_width: float, sensor_height: float) -> float:
        """The millimetres of sensor that the picture's height covers."""
        return sensor_height if self.sensor_fit == "VERTICAL" else sensor_width / self.heights_per_side
