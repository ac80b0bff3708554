"""What `losmimo-gui` takes with a list of hops. It imports no Qt."""

import argparse

from losmimo_core.files.hop_list.opening import example_or_file


def names_a_list(arguments: argparse.Namespace) -> bool:
    if arguments.template or not arguments.plan:
        return bool(arguments.template)
    return example_or_file(arguments.plan, ".csv").suffix.lower() in (".csv", ".tsv", ".xlsx")


def check_list_flags(parser: argparse.ArgumentParser, arguments: argparse.Namespace) -> None:
    if not arguments.plan:
        parser.error("--plan needs a list of hops")
    for flag in ("report", "figure", "tab", "format", "unit", "frame", "end"):
        if getattr(arguments, flag):
            parser.error(f"--{flag} is for one plan, and not for a list of hops")
    if not arguments.template and (arguments.set or arguments.export):
        parser.error("with a list of hops, --set and --export need --plan TEMPLATE")
