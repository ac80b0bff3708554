"""Fields that name a file, relative to the plan."""

from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from losmimo_core.basics.errors import InputError
from losmimo_core.plan.kinds import Text

_MOST_FILES = 500


@dataclass(frozen=True)
class File(Text):
    """`filter` is for a file dialog, such as "Drawings (*.dxf)"."""

    filter: str


@dataclass(frozen=True)
class Files:
    """One file or folder, or a list of them. As text, a semicolon stands between two."""

    filter: str

    def parse(self, raw: object, wavelength: float | None) -> tuple[str, ...]:
        names = file_names(raw)
        if not 1 <= len(names) <= _MOST_FILES:
            raise InputError(f"give 1 to {_MOST_FILES} files or folders, each in quotes.")
        return tuple(Text().parse(name, None) for name in names)


def file_names(raw: object) -> list[object]:
    """Return the names in the value of a `Files` field."""
    if isinstance(raw, list | tuple):
        return list(raw)
    if not isinstance(raw, str):
        return [raw]
    text = raw.strip()
    if text.startswith("[") and text.endswith("]"):
        return [name.strip(" \"'") for name in text[1:-1].split(",") if name.strip()]
    return [name.strip() for name in text.split(";") if name.strip()]


def named_path(folder: Path | None, name: str) -> Path:
    """Return the file that a plan in `folder` means, also where the plan was written on Windows."""
    return (folder or Path()) / name.replace("\\", "/")


def bare_names(raw: object) -> list[str]:
    """Return a field's file names without their folders, which change when the plan or the files move."""
    return [PurePosixPath(str(name).replace("\\", "/")).name for name in file_names(raw)]
