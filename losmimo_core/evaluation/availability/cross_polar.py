"""When one polarisation leaks into the other by more than a canceller mends (ITU-R P.530, 4.1 and 4.2).

`room_db` is the canceller's gain less the ratio of signal to interference that the modulation needs.
"""

import math

_BEST_XPD_DB = 40.0
_RAIN_LAW_HOLDS = (8e9, 35e9)


def clear_air_percent(occurrence_percent: float, xpd_db: float | None, room_db: float) -> float:
    """Return the share of the worst month that multipath takes, whatever the fade margin. No `xpd_db` is the best."""
    activity = 1 - math.exp(-0.2 * (occurrence_percent / 100) ** 0.75)
    unfaded = _BEST_XPD_DB if xpd_db is None else min(xpd_db + 5, _BEST_XPD_DB)
    return float(min(70 * activity * 10 ** (-(unfaded + room_db) / 10), 100.0))


def most_rain_db(frequency: float, room_db: float) -> float:
    """Return the loss in rain at which the leak is too much; infinity outside the method's frequencies."""
    if not _RAIN_LAW_HOLDS[0] <= frequency <= _RAIN_LAW_HOLDS[1]:
        return math.inf
    ghz = frequency / 1e9
    slope = 12.8 * ghz**0.19 if ghz <= 20 else 22.6
    return float(10 ** ((15 + 30 * math.log10(ghz) + room_db) / slope))
