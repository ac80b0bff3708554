"""The search for antennas on an end's panels, which serve a zone or one terminal."""
