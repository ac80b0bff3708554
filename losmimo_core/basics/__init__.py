"""What every layer uses: units, errors, limits, array types, geometry, plain figures and long tasks."""
