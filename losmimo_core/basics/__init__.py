"""What every layer uses: units, errors, limits, array types, geometry, plain figures and long tasks."""

import logging

# Without a handler Python would print the library's warnings. Only the programs add one that writes: see log.py.
logging.getLogger("losmimo_core").addHandler(logging.NullHandler())
