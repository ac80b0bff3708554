"""An orbiting camera. It projects in float64, so that a millimetre grid stays true 10 km away. No Qt."""

from functools import lru_cache

import numpy as np

from losmimo_core.basics.arrays import Array, frozen, unit_vectors
from losmimo_core.basics.geometry import array_axes

PRESETS = {"Iso": (-52.0, 22.0), "Top": (0.0, 90.0), "Front": (0.0, 0.0), "Side": (-90.0, 0.0)}
"""The heading (clockwise from +y) and the downward pitch of the line of sight, in degrees."""


@lru_cache(maxsize=8)
def _axes(heading: float, pitch: float) -> Array:
    return frozen(array_axes(-np.radians(heading), np.radians(pitch)))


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
        return _axes(self.heading, self.pitch)

    def project(self, points: Array, size: tuple[float, float]) -> Array:
        """Return the pixels (..., 2) of points (..., 3) [m] in a view of this width and height."""
        seen = (points - self.target) @ self.axes.T
        shrink = 1 / np.maximum(1 + seen[..., 2:] / self.eye_distance, 0.05) if self.perspective else 1.0
        return np.asarray(np.array(size) / 2 + seen[..., :2] * shrink * (self.scale, -self.scale))

    @property
    def eye(self) -> Array:
        return np.asarray(self.target - self.eye_distance * self.axes[2])

    def sight_lines(self, points: Array) -> Array:
        """Return the unit vector (N, 3) along which each point is seen."""
        return unit_vectors(points - self.eye) if self.perspective else np.broadcast_to(self.axes[2], points.shape)

    def level_depths(self, points: Array) -> Array:
        """Return how far [m] each point is, leaving heights aside."""
        if self.perspective:
            return np.asarray(np.hypot(*(points - self.eye)[:, :2].T))
        return np.asarray(points[:, :2] @ self.axes[2, :2])

    def line_through(self, pixel: Array, size: tuple[float, float]) -> tuple[Array, Array]:
        """Return a point [m] that is drawn at this pixel, and the line of sight through it."""
        point = self.target + ((pixel - np.array(size) / 2) / (self.scale, -self.scale)) @ self.axes[:2]
        return point, self.sight_lines(point[None])[0]

    def on_plane(self, pixel: Array, size: tuple[float, float], anchor: Array, normal: Array) -> Array | None:
        """Return the point of a plane that is drawn at this pixel; None if the plane is seen edge on, or not there."""
        point, way = self.line_through(pixel, size)
        if abs(way @ normal) < 0.02:
            return None
        distance = (anchor - point) @ normal / (way @ normal)
        return None if self.perspective and distance < -self.eye_distance else np.asarray(point + distance * way)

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
