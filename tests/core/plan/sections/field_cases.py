"""Tiny plans, and values to try for every field."""

LINK = {"link.frequency": "28 GHz", "tx.elements": [2, 1], "rx.elements": [2, 2], "tolerance.trials": 20}
GIVEN = {"tx.spacing": "0.1 m", "rx.spacing": "0.2 m", "design.method": "fixed"}
DISHES = {
    f"{end}.{name}": value
    for end in ("tx", "rx")
    for name, value in {
        "elements": [1, 2],
        "spacing": "7 m",
        "height": "40 m",
        "pattern": "dish",
        "gain": "38 dBi",
    }.items()
}
BUDGET = {"radio.tx_power": "20 dBm", "radio.bandwidth": "56 MHz"}
PLACES = {
    "site.tx_latitude": "48 deg",
    "site.tx_longitude": "11 deg",
    "site.rx_latitude": "48.01 deg",
    "site.rx_longitude": "11.1 deg",
}
ITEMS = {
    "mode": {"name": "QPSK", "rate": "80 Mbit/s", "threshold": "-85 dBm", "power": "20 dBm"},
    "cover": {"name": "Wood", "start": "3 km", "stop": "4 km", "height": "45 m"},
    "wall": {"name": "Screen", "start": ["0.5 m", "3 m"], "stop": ["5.5 m", "3 m"], "loss": "3 dB"},
    "obstacle": {
        "name": "Pillar",
        "centre": ["3 m", "2 m", "1.5 m"],
        "size": ["0.3 m", "0.1 m", "3 m"],
        "loss": "9 dB",
    },
}

PLANS = {
    "bare": {**LINK, "link.distance": "5 m", "tx.spacing": "0.1 m", "design.method": "paraxial"},
    "corridor": {
        **LINK,
        **GIVEN,
        **BUDGET,
        "link.distance": "5 m",
        "link.azimuth": "10 deg",
        "tx.height": "1.5 m",
        "tx.pattern": "cos",
        "rx.pattern": "cos",
        "radio.polarisation": "dual",
        "environment.gas": True,
        "environment.left_wall": "1 m",
    },
    "horns": {
        **LINK,
        **GIVEN,
        "link.distance": "5 m",
        "tx.pattern": "horn",
        "tx.beamwidth": "9 deg",
        "rx.pattern": "horn",
        "rx.gain": "20 dBi",
    },
    "room": {
        **LINK,
        **GIVEN,
        "tx.position": ["3 m", "1 m", "1.5 m"],
        "rx.position": ["3.1 m", "5 m", "1.6 m"],
        "room.size": ["6 m", "6 m"],
        "room.height": "3 m",
        "room.material": "brick",
        "wall": [ITEMS["wall"]],
        "obstacle": [ITEMS["obstacle"]],
    },
    "hop": {
        **LINK,
        **GIVEN,
        **DISHES,
        **BUDGET,
        **PLACES,
        "site.tx_ground": "0 m",
        "site.rx_ground": "5 m",
        "environment.ground": "fresh-water",
    },
}
ZONE = {
    **LINK,
    **BUDGET,
    "tx.elements": 8,
    "tx.surfaces": ["walls"],
    "rx.elements": [2, 2],
    "rx.spacing": "2 cm",
    "room.size": ["6 m", "6 m"],
    "room.height": "3 m",
    "room.floor_material": "concrete",
    "zone.height": "1 m",
    "design.method": "even-grid",
}

_AT_EACH_END = {
    "elements": [[3, 1]],
    "spacing": ["0.15 m"],
    "layout": ["own.csv"],
    "layout_unit": ["cm"],
    "layout_columns": ["v,u"],
    "layout_decimal": ["comma"],
    "layout_sheet": ["second"],
    "layout_crs": ["EPSG:32632"],
    "positions_m": [[[0, 0], [0.3, 0.1]]],
    "pinned": [[1]],
    "position": [["2.9 m", "1.2 m", "1.4 m"]],
    "surfaces": [["ceiling"]],
    "face_far_end": [True],
    "rotation": ["20 deg"],
    "tilt": ["20 deg"],
    "max_size": ["1 cm"],
    "outline": ["0; 0 m | 1; 0 cm | 0; 1 cm"],
    "element_size": [["20 m", "20 m"]],
    "holes": ["0; 0; 6 mm | 1; 0; 6 mm", "0; 0; 90 mm | 100; 0; 90 mm | 200; 0; 90 mm"],
    "min_spacing": ["20 m"],
    "keep_out": ["-9; -9; 9; 9 m"],
    "grid": ["33 mm"],
    "max_separation": ["1 cm"],
    "diameter": ["0.6 m"],
    "existing_height": ["37 m", "1.2 m"],
    "gain": ["30 dBi"],
    "pattern": ["3gpp"],
    "pattern_file": ["pattern.msi"],
    "pattern_exponent": [50],
    "beamwidth": ["4 deg"],
    "aim": ["normal", "far-end"],
    "feeder_loss": ["3 dB"],
    "sway": ["0.9 deg"],
    "height": ["1.2 m"],
    "min_height": ["1.499 m", "39 m", "2.8 m"],
    "max_height": ["1.501 m", "41 m", "1.4 m"],
}
VALUES = {
    **{f"{end}.{name}": values for end in ("tx", "rx") for name, values in _AT_EACH_END.items()},
    "project.kind": ["room", "study"],
    **{f"measurement.{kind}": ["{}"] for kind in ("channel", "survey", "readings")},
    "project.name": ["Ours"],
    "project.notes": ["Mind the roof"],
    "link.frequency": ["24 GHz"],
    "link.return_frequency": ["31 GHz"],
    "link.distance": ["4 m"],
    "link.azimuth": ["20 deg"],
    "link.elevation": ["5 deg"],
    "design.method": ["skewed", "uniform-search"],
    "design.order": [3],
    "design.subarrays": [2],
    "design.split": [[1, 3]],
    "design.subarray_pitch": ["2 m"],
    "design.model": ["subarray"],
    "design.search": ["grid", "fast"],
    "design.search_from": ["31 mm"],
    "design.search_to": ["21 mm"],
    "design.search_step": ["0.12 m"],
    "design.objective": ["capacity"],
    "design.robust": [False, True],
    "design.min_rank": [100],
    "design.min_capacity": [1000],
    "design.min_throughput": ["900 Gbit/s"],
    "design.distance_range": [["4.99 m", "5.01 m"], ["7.5 km", "7.501 km"]],
    "design.band": ["1 MHz"],
    "design.symmetric": [True],
    "design.seed": [5],
    "radio.snr": ["3 dB"],
    "radio.polarisation": ["dual", "horizontal"],
    "radio.xpd": ["10 dB"],
    "radio.xpif": ["1 dB"],
    "radio.field_margin": ["3 dB"],
    "radio.data_sheet": ["radio.csv"],
    "mode.1.rate": ["60 Mbit/s"],
    "mode.1.threshold": ["-70 dBm"],
    "mode.1.power": ["10 dBm"],
    "mode.1.snr": ["45 dB"],
    "radio.tx_power": ["3 dBm"],
    "radio.bandwidth": ["28 MHz"],
    "radio.noise_figure": ["9 dB"],
    "radio.modem_gap": ["6 dB"],
    "radio.max_bits": [2],
    "radio.modulations": ["generic"],
    "radio.receiver": ["svd"],
    "environment.gas": [True, False],
    "environment.temperature": ["35 °C"],
    "environment.pressure": ["700 hPa"],
    "environment.water_vapour": ["20 g/m3"],
    "environment.humidity": ["90 %"],
    "environment.rain_rate": ["30 mm/h"],
    "environment.climate": ["maps"],
    "environment.climate_source": ["a remark"],
    "environment.rain_rate_001": ["90 mm/h"],
    "environment.required_throughput": ["10 Mbit/s"],
    "environment.rain_revision": [17],
    "environment.dn1": [-600],
    "environment.terrain_roughness": ["90 m"],
    "environment.geoclimatic_factor": [1e-3],
    "environment.dn75": [60],
    "environment.required_availability": ["99.999 %"],
    "environment.ground": ["metal"],
    "environment.roughness": ["0.5 m"],
    **{f"environment.{side}_wall": ["1.7 m"] for side in ("left", "right", "back", "far")},
    "environment.ceiling": ["2.5 m"],
    "environment.wall_material": ["metal"],
    "environment.wall_thickness": ["3 mm"],
    **{f"site.{end}_name": ["Hill"] for end in ("tx", "rx")},
    **{f"site.{end}_latitude": ["48.02 deg"] for end in ("tx", "rx")},
    **{f"site.{end}_longitude": ["11.02 deg"] for end in ("tx", "rx")},
    **{f"site.{end}_altitude": ["120 m"] for end in ("tx", "rx")},
    **{f"site.{end}_ground": ["1 m"] for end in ("tx", "rx")},
    "site.bearing": ["70 deg"],
    "site.terrain": ["example:valley.tif"],
    "site.terrain_unit": ["ft"],
    "site.profile": ["profile.csv"],
    "site.k_factor": [0.7],
    "site.k_range": [[1.3, 1.31]],
    "room.drawing": ["example:hall.dxf"],
    "room.layers": [["FURNITURE"]],
    "room.unit": ["cm"],
    "room.size": [["4 m", "5.5 m"]],
    "room.height": ["1.55 m"],
    "room.material": ["metal"],
    "room.thickness": ["3 mm"],
    "room.loss": ["1 dB"],
    "room.floor_material": ["metal"],
    "room.ceiling_material": ["metal"],
    "room.underlay": ["other.png"],
    "room.underlay_page": [2],
    "room.underlay_width": ["9 m"],
    "room.underlay_corner": [["1 m", "1 m"]],
    "zone.height": ["1.3 m"],
    "zone.outline": ["1; 1 m | 3; 1 m | 3; 3 m"],
    "zone.heading": ["40 deg"],
    "zone.terminals": [2],
    "zone.share": ["60 %"],
    "tolerance.position": ["3 mm"],
    "tolerance.rotation": ["3 deg"],
    "tolerance.tilt": ["3 deg"],
    "tolerance.roll": ["9 deg"],
    "tolerance.surfaces": ["0.1 mm"],
    "tolerance.distance": ["0.2 m"],
    "tolerance.failures": ["30 %"],
    "tolerance.trials": [7],
    "tolerance.seed": [3],
    "tolerance.keep": ["99.99 %"],
    "tolerance.confidence": ["50 %"],
    **{f"{table}.1.name": ["Other"] for table in ITEMS},
    "cover.1.start": ["2 km"],
    "cover.1.stop": ["5 km"],
    "cover.1.height": ["60 m"],
    "wall.1.start": [["4 m", "3 m"]],
    "wall.1.stop": [["2 m", "3 m"]],
    "wall.1.height": ["1 m"],
    "wall.1.material": ["metal"],
    "wall.1.loss": ["8 dB"],
    "obstacle.1.centre": [["1 m", "2 m", "1.5 m"]],
    "obstacle.1.size": [["1 m", "1 m", "3 m"]],
    "obstacle.1.rotation": ["80 deg"],
    "obstacle.1.loss": ["2 dB"],
}

FILES = {
    "own.csv": "u_m,v_m\n0,0\n0.3,0.1\n",
    "grid.csv": "x,y,z\n650000,5320000,9\n650001,5320000,9.5\n",
    "radio.csv": "Modulation,Rate (Mbit/s),Threshold (dBm),Power (dBm)\nQPSK,80,-85,20\n16-QAM,160,-78,18\n",
    "bare.csv": "0,0\n0.3,0.1\n",
    "doubtful.csv": "u_m;v_m\n0;0\n1,250;0\n",
    "profile.csv": "distance_km,height_m\n0,10\n3,30\n7.5,20\n",
    "pattern.msi": "NAME p\nFREQUENCY 28000\nGAIN 9 dBi\n"
    + "".join(
        f"{cut} 360\n" + "".join(f"{n} {min(n, 360 - n) / 6}\n" for n in range(360))
        for cut in ("HORIZONTAL", "VERTICAL")
    ),
}


def _with(name, changes):
    return {key: value for key, value in (PLANS[name] | changes).items() if value is not None}


def _at_both_ends(names, changes):
    """`changes` are for the end in question."""
    return [
        (
            [f"{end}.{name}" for name in names],
            _with(
                "bare",
                {**GIVEN, f"{end}.elements": None, f"{end}.spacing": None}
                | {f"{end}.{key}": value for key, value in changes.items()},
            ),
        )
        for end in ("tx", "rx")
    ]


_LINES = {"link.distance": "1 m", "tx.elements": 2, "tx.spacing": "2 cm", "rx.elements": 8}
_SEARCH = {**_LINES, "design.method": "subarrays-search"}
_GRID = {**_LINES, "design.method": "uniform-search", "design.search": "grid", "design.search_step": "9 mm"}
_PLACED = {"positions_m": [[0, 0], [0.3, 0.1]]}
# For the fields that act only in company: a plan in which they do.
COMPANY = [
    ([key for key in VALUES if key.startswith(("zone.", "tx.surfaces"))], ZONE),
    (
        ["environment.required_throughput", "environment.rain_revision", "environment.required_availability"],
        _with("hop", {"environment.rain_rate_001": "40 mm/h"}),
    ),
    *_at_both_ends(
        ["layout_unit", "layout_columns"], {"layout": "bare.csv", "layout_unit": "m", "layout_columns": "u,v"}
    ),
    (
        [key for key in VALUES if key.startswith(("mode.", "radio.", "rx.sway"))],
        _with(
            "hop",
            {
                "radio.tx_power": None,
                "radio.polarisation": "dual",
                "mode": [ITEMS["mode"]],
                "environment.geoclimatic_factor": 1e-4,
                "environment.dn75": 20,
            },
        ),
    ),
    *_at_both_ends(["layout_decimal"], {"layout": "doubtful.csv", "layout_decimal": "point"}),
    *_at_both_ends(["layout_sheet"], {"layout": "book.xlsx", "layout_sheet": "first"}),
    *_at_both_ends(["layout_crs"], {"layout": "grid.csv", "layout_crs": "EPSG:3857"}),
    *(
        (
            [f"{end}.pinned"],
            _with(
                "bare",
                {
                    **GIVEN,
                    f"{end}.elements": None,
                    f"{end}.spacing": None,
                    f"{end}.positions_m": _PLACED["positions_m"],
                    f"{end}.pinned": [],
                    "design.method": "freeform",
                },
            ),
        )
        for end in ("tx", "rx")
    ),
    (["design.subarrays", "design.split", "design.model"], _with("bare", _SEARCH)),
    (["design.search", "design.search_from", "design.search_to", "design.search_step"], _with("bare", _GRID)),
    (["design.subarray_pitch"], _with("bare", {**_LINES, "design.method": "independent-subarrays"})),
    # Seeds that find the same optimum give the same round places, so this link has many.
    (
        ["design.seed"],
        _with(
            "bare", {"tx.elements": [3, 2], "rx.elements": [4, 2], "rx.max_size": "0.4 m", "design.method": "freeform"}
        ),
    ),
    (
        ["design.objective", "design.symmetric"],
        _with(
            "bare",
            {
                **_LINES,
                "rx.elements": 3,
                "tx.elements": 3,
                "link.azimuth": "30 deg",
                "rx.max_size": ["0.3 m", "0 m"],
                "radio.snr": "0 dB",
                "design.method": "freeform",
            },
        ),
    ),
    (
        ["environment.dn1", "environment.terrain_roughness"],
        _with("hop", {"environment.dn1": -300, "environment.terrain_roughness": "20 m"}),
    ),
    (
        ["environment.geoclimatic_factor", "environment.dn75"],
        _with("hop", {"environment.geoclimatic_factor": 1e-4, "environment.dn75": 20}),
    ),
    (
        ["site.bearing", "site.tx_altitude"],
        _with(
            "bare",
            {
                "site.tx_latitude": "48 deg",
                "site.tx_longitude": "11 deg",
                "site.tx_altitude": "9 m",
                "site.bearing": "0 deg",
            },
        ),
    ),
    (
        ["site.rx_altitude"],
        _with(
            "bare",
            {
                "site.rx_latitude": "48 deg",
                "site.rx_longitude": "11 deg",
                "site.rx_altitude": "9 m",
                "site.bearing": "0 deg",
            },
        ),
    ),
    (
        ["site.terrain_unit"],
        _with(
            "hop",
            {"site.tx_ground": None, "site.rx_ground": None, "site.terrain": "no-unit.tif", "site.terrain_unit": "m"},
        ),
    ),
    (["cover.1.name", "cover.1.start", "cover.1.stop", "cover.1.height"], _with("hop", {"cover": [ITEMS["cover"]]})),
    (
        ["room.layers", "room.unit"],
        _with("room", {"room.size": None, "room.drawing": "example:hall.dxf", "room.unit": "mm"}),
    ),
    (["wall.1.material"], _with("room", {"wall": [{"start": ["3.5 m", "1 m"], "stop": ["3.5 m", "5 m"]}]})),
    (
        [key for key in VALUES if key.startswith("tolerance.")],
        _with("bare", {"tolerance.position": "1 mm", "tolerance.keep": "99.9 %"}),
    ),
    (["design.robust"], _with("bare", {**_LINES, "environment.left_wall": "1 m", "design.method": "uniform-search"})),
    (["tolerance.surfaces"], _with("bare", {"environment.left_wall": "1 m", "tolerance.position": "0.01 mm"})),
]
