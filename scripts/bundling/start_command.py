"""The bundle's `losmimo`."""

import sys

from frozen import prepare

if __name__ == "__main__":
    prepare()
    from losmimo_core.cli.main import main

    sys.exit(main())
