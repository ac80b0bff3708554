"""Where one end's antennas may stand."""
