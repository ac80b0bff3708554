"""An outdoor hop over a round Earth: clearance, and the surface that reflects."""
