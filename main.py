"""Starts the LoS MIMO Planner window."""

import sys

from losmimo_gui.app import main

if __name__ == "__main__":
    sys.exit(main())
