"""Fields that name a file, relative to the plan."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path, PurePosixPath, PureWindowsPath

from losmimo_core.basics.assets import bundled
from losmimo_core.basics.errors import InputError
from losmimo_core.plan.fields.kinds import Kind, Text

_MOST_FILES = 500
_BUNDLED = "example:"  # starts the name of a file that comes with the examples, wherever they are installed
DOWNLOADED = "downloaded:"  # starts the name of a public tile, wherever this computer keeps those
SEA = "sea:"  # starts the name of a tile that is open sea, and has no file


@dataclass(frozen=True)
class File(Text):
    """`filter` is for a file dialog, such as "Drawings (*.dxf)". `words` are values that name no file."""

    filter: str
    words: tuple[str, ...] = ()


@dataclass(frozen=True)
class Files:
    """One file or folder, or a list of them. As text, a semicolon stands between two."""

    filter: str
    words: tuple[str, ...] = ()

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
    if name.startswith(_BUNDLED):
        return bundled("resources", "examples", PurePosixPath(name.removeprefix(_BUNDLED)).name)
    return (folder or Path()) / name.replace("\\", "/")


def own_files(kind: Kind, raw: object) -> list[Path]:
    """Return the user's files that an entry names, as it names them."""
    if not isinstance(kind, File | Files):
        return []
    names = [str(name) for name in (file_names(raw) if isinstance(kind, Files) else [raw])]
    own = [name for name in names if name.lower() not in kind.words and "\0" not in name]
    own = [name for name in own if not name.startswith((_BUNDLED, DOWNLOADED, SEA))]
    return [named_path(None, name) for name in own]


def with_files_renamed(kind: Kind, raw: object, rename: Callable[[Path], str]) -> object:
    """Return an entry with another name for each of the user's files in it."""
    if not own_files(kind, raw):
        return raw
    names = file_names(raw) if isinstance(kind, Files) else [raw]
    renamed = [_renamed(name, rename) for name in names]
    return renamed[0] if len(renamed) == 1 and isinstance(raw, str) else renamed


def _renamed(name: object, rename: Callable[[Path], str]) -> object:
    own = own_files(File(""), name)
    # Another system's full path, such as C:/jobs/x.tif on Linux, would pass for a relative one.
    is_foreign = bool(PureWindowsPath(str(name)).root) and not Path(str(name)).is_absolute()
    return rename(own[0]) if own and not is_foreign else name


def bare_names(raw: object) -> list[str]:
    """Return a field's file names without their folders, which change when the plan or the files move."""
    return [PurePosixPath(str(name).replace("\\", "/")).name for name in file_names(raw)]
