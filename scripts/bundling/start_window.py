"""The bundle's `losmimo-gui`."""

import sys

from frozen import prepare

if __name__ == "__main__":
    prepare()
    from losmimo_gui.app import main

    sys.exit(main())
