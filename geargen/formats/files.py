"""Writes files so that they all appear, whole, or none does."""

import os
import re
import sys
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import BinaryIO

from geargen.errors import DesignError

Content = Callable[[BinaryIO], object]

# Windows reserves these names for devices, in any folder and with any suffix.
DEVICE_NAME = re.compile(r"(con|conin\$|conout\$|prn|aux|nul|com\d|lpt\d) *(\..*)?", re.IGNORECASE)
# On Windows a virus scanner holds each new file for a moment, so a refused rename is tried again
# after each of these pauses, in seconds.
_PAUSES = (0.01, 0.04, 0.15, 0.3, 0.5) if sys.platform == "win32" else ()
# A STEP file is written in hundreds of small pieces, and each call to the system is slow.
_BUFFER_BYTES = 256 * 1024


def write_files(contents: Mapping[Path, Content]) -> None:
    """Each is written under a temporary name, and all are renamed at the end."""
    folders: list[Path] = []
    staged: dict[Path, Path] = {}
    path = Path()
    try:
        # Every file is opened first, so that a bad path is found before the work starts.
        for path in contents:
            staged[path] = _stage(path, folders)
        for path, write in contents.items():
            with staged[path].open("wb", buffering=_BUFFER_BYTES) as file:
                write(file)
        _move_into_place(staged)
    except BaseException as error:
        for leftover in (*staged.values(), *reversed(folders)):
            with suppress(OSError):
                leftover.rmdir() if leftover in folders else leftover.unlink()
        if isinstance(error, OSError):
            raise _unwritable(path, error.strerror or str(error)) from None
        raise


def require_writable(paths: Iterable[Path]) -> None:
    """Tries the paths before a long piece of work, and leaves nothing behind."""

    def stop(_: BinaryIO) -> None:
        raise StopIteration

    with suppress(StopIteration):
        write_files(dict.fromkeys(paths, stop))


def _stage(path: Path, folders: list[Path]) -> Path:
    """Makes an empty temporary file beside `path`, and notes the folders made for it."""
    _require_legal_name(path)
    target = Path(os.path.realpath(path))
    for folder in reversed(target.parents):
        if not folder.exists():
            folder.mkdir(exist_ok=True)
            folders.append(folder)
    with suppress(FileNotFoundError):
        target.stat()
        if not target.is_file():
            raise _unwritable(path, "a folder or a device has that name")
        if not os.access(target, os.W_OK):
            raise _unwritable(path, "the file is read-only")
    temporary = _temporary_beside(target)
    temporary.touch(exist_ok=False)
    return temporary


def _require_legal_name(path: Path) -> None:
    if "\0" in str(path):
        raise _unwritable(path, "the name has a null character")
    try:
        os.fsencode(path)
    except UnicodeEncodeError as error:
        raise _unwritable(path, f"file names here must be {error.encoding} text") from None
    if sys.platform == "win32":
        for name in path.parts[bool(path.anchor) :]:
            if DEVICE_NAME.fullmatch(name):
                raise _unwritable(path, f"Windows keeps the name {name} for a device")
            # A colon would not fail, but would hide the data inside another file.
            if sign := re.search(r'[<>:"|?*]', name):
                raise _unwritable(path, f"Windows allows no {sign[0]} in a name")


def _move_into_place(staged: Mapping[Path, Path]) -> None:
    """Renames each temporary file to its path. If one can't be, the others are put back."""
    old_files = []
    with ExitStack() as undo:
        for count, (path, temporary) in enumerate(staged.items(), 1):
            target = Path(os.path.realpath(path))
            try:
                if not target.exists():
                    undo.callback(target.unlink, missing_ok=True)
                # Nothing can fail after the last file, so that one is replaced in a single step.
                elif count < len(staged):
                    _rename(target, old := _temporary_beside(target))
                    undo.callback(_rename, old, target)
                    old_files.append(old)
                _rename(temporary, target)
            except PermissionError:
                reason = "another program has it open, or it is protected"
                raise _unwritable(path, reason, "Close it, or choose another path") from None
            except OSError as error:
                raise _unwritable(path, error.strerror or str(error)) from None
        undo.pop_all()
    for old in old_files:
        with suppress(OSError):
            old.unlink()


def _rename(source: Path, target: Path) -> None:
    for pause in _PAUSES:
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause)
    source.replace(target)


def _temporary_beside(target: Path) -> Path:
    return target.with_name(f".geargen-{os.urandom(8).hex()}.tmp")


def _unwritable(path: Path, reason: str, advice: str = "Choose another path") -> DesignError:
    return DesignError(f"Can't write {path}: {reason.rstrip('.')}. {advice}.", "output")
