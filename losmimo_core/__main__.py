import sys

from losmimo_core.cli.main import main

sys.exit(main())
