"""An orbiting camera. It projects in float64, so that a millimetre grid stays true 10 km away. No Qt."""

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.geometry import array_axes

PRESETS = {"Iso": (-52.0, 22.0), "Top": (0.0, 90.0), "Front": (0.0, 0.0), "Side": (-90.0, 0.0)}
"""The heading (clockwise from +y) and the downward pitch of the line of sight, in degrees."""


class Camera:
    def __init__(self) -> None:
        self.heading, self.pitch = PRESETS["Iso"]
        self.target = np.zeros(3)
        self.scale = 1.0
        self.perspective = True
        # Zoom changes the lens and never moves the eye, so nothing can get behind it.
        self.eye_distance = 1.0

    @property
    def axes(self) -> Array:
        """Right, up and forward as rows."""
        return array_axes(-np.radians(self.heading), np.radians(self.pitch))

    def project(self, points: Array, size: tuple[float, float]) -> Array:
        """Return the pixels (..., 2) of points (..., 3) [m] in a view of this width and height."""
        seen = (points - self.target) @ self.axes.T
        shrink = 1 / np.maximum(1 + seen[..., 2:] / self.eye_distance, 0.05) if self.perspective else 1.0
        return np.asarray(np.array(size) / 2 + seen[..., :2] * shrink * (self.scale, -self.scale))

    def orbit(self, right: float, down: float) -> None:
        """Turn by a drag of so many pixels."""
        self.heading = (self.heading + 0.4 * right + 180) % 360 - 180
        self.pitch = float(np.clip(self.pitch + 0.4 * down, -90, 90))

    def pan(self, right: float, down: float) -> None:
        self.target = self.target + (down * self.axes[1] - right * self.axes[0]) / self.scale

    def zoom(self, factor: float, right: float = 0.0, down: float = 0.0) -> None:
        """Zoom about the point that lies so many pixels from the view's centre."""
        self.pan(-right, -down)
        self.scale = float(np.clip(self.scale * factor, 1e-6, 1e8))
        self.pan(right, down)

    def fit(self, points: Array, size: tuple[float, float], least_span: float) -> None:
        self.target = (points.min(axis=0) + points.max(axis=0)) / 2
        room = np.maximum(np.array(size) - (110, 90), 20)
        for _ in range(2):
            pixels = self.project(points, size)
            middle = (pixels.min(axis=0) + pixels.max(axis=0) - size) / 2
            self.pan(-middle[0], -middle[1])
            self.scale *= float((room / np.maximum(np.ptp(pixels, axis=0), least_span * self.scale)).min())
