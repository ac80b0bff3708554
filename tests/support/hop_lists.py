"""A template that designs in a moment, and lists for it."""

from pathlib import Path

TEMPLATE = """
[project]
kind = "hop"
[site]
tx_ground = "0 m"
[tx]
elements = [1, 2]
face_far_end = true
height = "60 m"
[rx]
elements = [1, 2]
face_far_end = true
height = "50 m"
[design]
method = "paraxial"
[radio]
tx_power = "20 dBm"
bandwidth = "56 MHz"
modulations = "generic"
[environment]
gas = true
"""
HEADER = "name,frequency_ghz,a_latitude,a_longitude,b_latitude,b_longitude,a_diameter_m,b_diameter_m,site.rx_ground"


def write_list(names, template=TEMPLATE):
    """Write list.csv and template.toml here. Each hop is longer than the one before."""
    rows = [f'"{name}",23,48,11,{48.03 + 0.0002 * number:.4f},11,0.6,0.6,0 m' for number, name in enumerate(names)]
    Path("list.csv").write_text("\n".join([HEADER, *rows, ""]), "utf-8")
    Path("template.toml").write_text(template, "utf-8")
    return "hops", "list.csv", "--plan", "template.toml"
