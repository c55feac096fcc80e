"""The distances between points: by one of SciPy's metrics, or over the Earth."""

import re

import numpy as np

from ..source import Source
from .coordinates import Points

_EARTH_RADIUS = 6371  # km
# Also as in stop_lat, gpsLat and `Lon (deg)`, but not in plate or length.
_GLOBE = [
    re.compile(rf"(?i)({name})(dd|deg)?(?![a-z])|{whole}")
    for name, whole in (("lat", "latitude"), ("lon|long|lng", "longitude"))
]


def distances(source: Source, points: Points) -> tuple[np.ndarray, Points]:
    """In the order of SciPy's `pdist`, and with the coordinates that were used."""
    from scipy.spatial.distance import is_valid_dm, pdist  # slow to import, and seldom needed

    metric, globe = source.options.metric, _latitude_and_longitude(points)
    if metric == "haversine":
        points = points.along(globe) if globe else points
        return _haversine(source, points, is_named=bool(globe)), points
    if globe and metric is None:
        doubt = "latitude and longitude were read as flat coordinates"
        source.note(f"{doubt}; for km use --metric haversine, or else --metric euclidean")
    if len(points.names) > 2 and is_valid_dm(points.coordinates):
        source.note("each row was read as a point; if these are distances, use --format distances")
    try:
        with np.errstate(all="ignore"):  # what is not finite is refused later, by name
            return pdist(points.coordinates, metric or "euclidean"), points  # pyright: ignore
    except (TypeError, ValueError) as error:
        cause = f"--metric takes haversine or a metric of SciPy's pdist, which says: {error}"
        raise source.error(cause) from None


def _latitude_and_longitude(points: Points) -> list[int]:
    found = [[n for n, axis in enumerate(points.axes) if name.search(axis)] for name in _GLOBE]
    return found[0] + found[1] if all(found) else []


def _haversine(source: Source, points: Points, is_named: bool) -> np.ndarray:
    advice = "give latitude and longitude, in that order, with --columns"
    if (count := points.coordinates.shape[1]) != 2:
        raise source.error(f"haversine takes 2 coordinates, not {count}; {advice}")
    if beyond := [float(north) for north in points.coordinates[:, 0] if abs(north) > 90]:
        raise source.error(f"a latitude is from -90 to 90 degrees, not {beyond[0]:g}; {advice}")
    if points.axes and not is_named and source.options.columns is None:
        source.note(f"column {points.axes[0]!r} was read as the latitude; if it is not, {advice}")
    (north, east), (u, v) = np.radians(points.coordinates).T, np.triu_indices(len(points.names), 1)
    across = np.cos(north[u]) * np.cos(north[v]) * np.sin((east[u] - east[v]) / 2) ** 2
    squared_half_chord = np.sin((north[u] - north[v]) / 2) ** 2 + across
    return 2 * _EARTH_RADIUS * np.arcsin(np.sqrt(np.minimum(1, squared_half_chord)))
