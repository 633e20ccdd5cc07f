"""Three libraries that Windows 10 has, and that Wine lacks or has only in part. None of them may ship."""

import re
import shutil

from steps import call, is_done, mark_done
from wine.conda import fetch
from wine.debian_root import CACHE, DRIVE_C

_ICU = 78
_SOURCES, _SYSTEM32 = CACHE / "libraries", DRIVE_C / "windows" / "system32"
_COLOUR_FUNCTIONS = ("GetColorProfileFromHandle", "CloseColorProfile", "WcsCreateIccProfile", "OpenColorProfileW")
_RETURNS_ZERO = "kernel32.IsDebuggerPresent"


def add_missing_libraries() -> None:
    stamp, recipe = CACHE / "libraries.done", " ".join([str(_ICU), *_COLOUR_FUNCTIONS])
    if is_done(stamp, recipe):
        return
    fetch(_SOURCES, "ucrt", f"icu={_ICU}")
    for name in ("ucrtbase.dll", f"icuuc{_ICU}.dll", f"icudt{_ICU}.dll"):  # Wine's own ucrtbase lacks `crealf`.
        shutil.copy(_SOURCES / "Library" / "bin" / name, _SYSTEM32)
    _link("icuuc", _text_converters())
    _link("mscms", dict.fromkeys(_COLOUR_FUNCTIONS, _RETURNS_ZERO))  # Wine's own aborts when Qt asks for a profile.
    mark_done(stamp, recipe)


def _text_converters() -> dict[str, str]:
    """Qt calls them by the plain names that Windows gives them, and ICU's own build adds its version to each."""
    library = (_SYSTEM32 / f"icuuc{_ICU}.dll").read_bytes().decode("latin-1")
    names = re.findall(rf"(?<=\0)(ucnv_\w+)_{_ICU}(?=\0)", library, re.ASCII | re.IGNORECASE)
    return {name: f"icuuc{_ICU}.{name}_{_ICU}" for name in names}


def _link(library: str, forwards: dict[str, str]) -> None:
    """A library that only forwards each call has no code, so it needs no compiler."""
    definition = _SOURCES / f"{library}.def"
    exports = [f"{name} = {target}" for name, target in forwards.items()]
    definition.write_text("\n".join([f"LIBRARY {library}.dll", "EXPORTS", *exports, ""]))
    call("ld", "-m", "i386pep", "--shared", "-e", "0", "-o", _SYSTEM32 / f"{library}.dll", definition)
