"""The libraries that Qt needs from a Linux system. Windows and macOS have all that it needs."""

import ctypes
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

ALWAYS = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
}
FOR_A_WINDOW = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def has_display() -> bool:
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))


def ensure_system_libraries(*, window: bool) -> None:
    if sys.platform == "linux":
        install_packages(_missing_packages(window=window))


def install_packages(packages: list[str]) -> None:
    """Install Debian's packages if we may, and otherwise stop with the command that would."""
    if sys.platform == "linux" and packages:
        install = ["apt-get", "install", "-y", "-q", "--no-install-recommends", *packages]
        if not shutil.which("apt-get"):
            sys.exit(f"Install your system's packages for these, as Debian names them: {' '.join(packages)}")
        become_root = [] if os.geteuid() == 0 else ["sudo", "--non-interactive"]
        if become_root and not (shutil.which("sudo") and _succeeds([*become_root, "true"])):
            sys.exit(f"Some system packages are missing. Run this, then try again:\n\n  sudo {' '.join(install)}")
        _succeeds([*become_root, "apt-get", "update", "-q"])
        if not _succeeds([*become_root, *install]):
            sys.exit(f"Could not install the system packages: {' '.join(install)}")


def _succeeds(command: list[str]) -> bool:
    return subprocess.call(command, env={**os.environ, "DEBIAN_FRONTEND": "noninteractive"}) == 0


def _missing_packages(*, window: bool) -> list[str]:
    libraries = ALWAYS | FOR_A_WINDOW if window else ALWAYS
    packages = [package for library, package in libraries.items() if not _loads(library)]
    if not any(Path("/usr/share/fonts").rglob("*.[ot]tf")):
        packages.append("fonts-dejavu-core")
    return [*packages, *missing_for_a_venv()]


def missing_for_a_venv() -> list[str]:
    return [] if importlib.util.find_spec("ensurepip") else ["python3-venv"]


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
