"""A small Debian 13 system in a folder, for its Wine 10. Debian 12's own Wine 8 lacks `bcryptprimitives.dll`."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from steps import call, call_quietly, is_done, mark_done

CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "carf-workbench", "wine").resolve()
SYSTEM = CACHE / "debian"
DRIVE_C = SYSTEM / "root" / ".wine" / "drive_c"

_RELEASE = "trixie"
_PACKAGES = [
    *("wine", "wine64", "xvfb", "xauth", "fonts-wine", "fonts-liberation", "fonts-dejavu-core", "libfreetype6"),
    *("libfontconfig1", "libxcursor1", "libxi6", "libxrandr2", "libxrender1", "libxfixes3", "libxcomposite1"),
    "libxinerama1",
]
_ENVIRONMENT = {
    "HOME": "/root",
    "PATH": "/usr/sbin:/usr/bin",
    "LANG": "C.UTF-8",
    "DEBIAN_FRONTEND": "noninteractive",
    "WINEDEBUG": "-all",
    "WINEDLLOVERRIDES": "ucrtbase,mscms=n,b;mscoree,mshtml,winemenubuilder.exe=",
    "WINEPATH": r"C:\python",
    "PIP_NO_INDEX": "1",
    "PIP_FIND_LINKS": r"C:\wheels",
}
_HIDDEN_SCREEN = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1920x1200x24 -dpi 96"]
_AND_THEN_STOP_WINE = ["sh", "-c", '"$@"; status=$?; wineserver --kill; wineserver --wait; exit $status', "sh"]
"""Wine's own programs would otherwise outlive the hidden screen, and the next run would find them broken."""
THROUGH_A_PIPE = ["bash", "-c", '"$@" < /dev/null > >(cat) 2>&1', "bash"]
"""Wine mishandles a file as a standard stream. The pipe's closing is not awaited, since Wine may hold it for ever."""
_MOUNT_AND_ENTER = """
set -e
mount --rbind /dev "$0/dev"
mount --rbind /proc "$0/proc"
mount --rbind /sys "$0/sys"  # Without it Wine counts no cores, and the program would never use a second.
exec chroot "$0" "$@"
"""


def make_root() -> None:
    stamp, recipe = CACHE / "debian.done", " ".join([_RELEASE, *_PACKAGES])
    if is_done(stamp, recipe):
        return
    if subprocess.call(["unshare", "--mount", "true"]):
        sys.exit("This needs the right to mount folders, which root here lacks. In a container, allow SYS_ADMIN.")
    print("Fetching Debian 13 and Wine. The first time, this takes a few minutes and about 4 GB.")
    shutil.rmtree(CACHE, ignore_errors=True)
    SYSTEM.mkdir(parents=True)
    call_quietly("unshare", "--mount", "debootstrap", "--variant=minbase", _RELEASE, SYSTEM, *_mirror())
    _copy_network_settings()
    proxies = {name: value for name, value in os.environ.items() if name.lower().endswith("_proxy")}
    install = ["apt-get", "install", "-y", "--no-install-recommends", *_PACKAGES]
    call_quietly(*_entering(SYSTEM, proxies), *install)
    call(*_entering(SYSTEM, {}), "apt-get", "clean")
    call_quietly(*_entering(SYSTEM, {}), *_HIDDEN_SCREEN, *_AND_THEN_STOP_WINE, "wine", "wineboot", "--init")
    mark_done(stamp, recipe)


def run_in_root(*command: str | Path, folder: Path = SYSTEM, on_screen: bool = False) -> None:
    """Wine needs a screen, even for a program with no window. Unless it is `on_screen`, it gets a hidden one."""
    if on_screen:
        call(*_entering(folder, _own_screen()), *THROUGH_A_PIPE, *command)
    else:
        call(*_entering(folder, {}), *_HIDDEN_SCREEN, *_AND_THEN_STOP_WINE, *THROUGH_A_PIPE, *command)


def _entering(folder: Path, variables: dict[str, str]) -> list[str | Path]:
    """The mounts are private to the command, so none is left behind to make deleting the cache unsafe."""
    settings = [f"{name}={value}" for name, value in (_ENVIRONMENT | variables).items()]
    inside = ["env", "--ignore-environment", f"--chdir=/{folder.relative_to(SYSTEM)}", *settings]
    return ["unshare", "--mount", "sh", "-c", _MOUNT_AND_ENTER, SYSTEM, *inside]


def _own_screen() -> dict[str, str]:
    key = Path(os.environ.get("XAUTHORITY") or Path.home() / ".Xauthority")
    if key.is_file():
        shutil.copy(key, SYSTEM / "root" / ".Xauthority")
    return {"DISPLAY": os.environ["DISPLAY"]}


def _copy_network_settings() -> None:
    """So that apt in there reaches the mirror as this machine's does."""
    for pattern in ("etc/hosts", "etc/apt/apt.conf.d/*[Pp]roxy*", "etc/ssl/certs/ca-certificates.crt"):
        for setting in Path("/").glob(pattern):
            copy = SYSTEM / setting.relative_to("/")
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(setting, copy)


def _mirror() -> list[str]:
    """The one that this machine takes its Debian packages from. With none, debootstrap picks its own."""
    question = ["apt-get", "indextargets", "--format", "$(REPO_URI)", "Origin: Debian", "Label: Debian"]
    mirrors = subprocess.run(question, capture_output=True, text=True, check=False).stdout.split()
    return [mirror for mirror in mirrors if mirror.startswith("http")][:1]
