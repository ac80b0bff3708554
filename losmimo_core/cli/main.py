"""Runs a command, and turns its failure into a message and an exit code."""

import logging
import os
import signal
import sys
from collections.abc import Callable, Sequence

from losmimo_core import __version__
from losmimo_core.basics.errors import PlannerError
from losmimo_core.basics.log import log_hard_crashes, start_log
from losmimo_core.basics.messages import say
from losmimo_core.basics.tasks import has_stragglers
from losmimo_core.cli.interrupts import leave_now, watch_for_interrupts
from losmimo_core.cli.lengths import LENGTHS
from losmimo_core.cli.pipes import prepare_streams, watched_streams

_log = logging.getLogger(__name__)


def begin(program: str, argv: Sequence[str] | None) -> None:
    """Prepare the output, and start the log."""
    prepare_streams()
    start_log(program, __version__, sys.argv[1:] if argv is None else argv)
    log_hard_crashes()


@watched_streams()
def guarded(work: Callable[[], object]) -> int:
    """Run `work`, and return 0, or 1 for a failure, 2 for bad input and 3 where no design exists."""
    try:
        work()
        sys.stdout.flush()
    except PlannerError as error:
        _log.error("%s", error)
        print(f"error: {LENGTHS.text(str(error))}", file=sys.stderr)
        return error.exit_code
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
    except MemoryError:
        _log.exception("Out of memory")
        print("error: there is not enough memory for this. Use fewer antennas, points or trials.", file=sys.stderr)
    except BrokenPipeError:
        _log.info("The output's reader has gone")
    except Exception as error:
        _log.exception("Unexpected error")
        if os.environ.get("LOSMIMO_DEBUG"):
            raise
        print(
            say("error: unexpected {}: {}. Set LOSMIMO_DEBUG=1 to see where.", type(error).__name__, error),
            file=sys.stderr,
        )
    else:
        return 0
    return 1


def main(argv: Sequence[str] | None = None) -> int:
    def work() -> None:
        from losmimo_core.cli.console import reporting_files
        from losmimo_core.cli.parser import build_parser

        arguments = build_parser().parse_args(argv)
        LENGTHS.in_feet = arguments.feet
        with reporting_files():
            arguments.run(arguments)

    begin("losmimo", argv)
    # A polite kill then saves a sweep's finished points, as Ctrl+C does.
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    owns_process = argv is None
    if owns_process:
        watch_for_interrupts()
    try:
        code = guarded(work)
        if owns_process and has_stragglers():
            leave_now(code)
        return code
    finally:
        LENGTHS.in_feet = False
        signal.signal(signal.SIGTERM, previous)
