"""The Windows installer. NSIS compiles it from `installer.nsi` and the lists of files that are written here."""

import os
import runpy
import shutil
import sys
from pathlib import Path, PureWindowsPath

from release import FOLDER_NAME, SIGN_COMMAND, sign
from steps import DIST, PACKAGING, ROOT, call
from system_libraries import install_packages

INSTALLER = DIST / f"{FOLDER_NAME}-setup.exe"


def make_installer(folder: Path, scratch: Path) -> None:
    """`scratch` is PyInstaller's own, and holds the icon."""
    makensis = _find_makensis()
    (scratch / "files.nsh").write_text(file_lists(folder), "utf-8")
    names = runpy.run_path(str(ROOT / "engine" / "version.py"))  # Importing the engine would need NumPy.
    unfinished = scratch / INSTALLER.name
    settings = {
        "PROGRAM": names["PROGRAM"],
        "VERSION": names["VERSION"],
        "FOLDER": folder,
        "SCRATCH": scratch,
        "INSTALLER": unfinished,
        "KIBIBYTES": sum(path.stat().st_size for path in folder.rglob("*")) // 1024,
    }
    if os.environ.get(SIGN_COMMAND):
        settings |= {"PYTHON": sys.executable, "SIGNER": PACKAGING / "release.py"}
    print("Compressing the installer")
    definitions = [f"-D{name}={value}" for name, value in settings.items()]
    script = PACKAGING / "installer.nsi"
    call(makensis, "-V2", "-WX", "-INPUTCHARSET", "UTF8", *definitions, script, variables={"LC_ALL": "C.UTF-8"})
    sign(unfinished)
    shutil.move(unfinished, INSTALLER)  # Only now, so that none is ever there half made or unsigned.


def _find_makensis() -> str:
    usual_places = [Path(os.environ.get(name, ""), "NSIS") for name in ("PROGRAMFILES(X86)", "PROGRAMFILES")]
    path = os.pathsep.join([os.environ["PATH"], *(map(str, usual_places) if os.name == "nt" else ())])
    if not shutil.which("makensis", path=path):
        install_packages(["nsis"])
    missing = "The installer is made with NSIS 3.08 or later. Install it, as with `winget install NSIS.NSIS`."
    return shutil.which("makensis", path=path) or sys.exit(missing)


def file_lists(folder: Path) -> str:
    """NSIS macros that name every file, so that the uninstaller removes those and no others."""
    paths = sorted(folder.rglob("*"), key=lambda path: (path.name != "carfgui.exe", path))  # It marks the folder ours.
    files = [_in_script(path, folder) for path in paths if path.is_file()]
    folders = [_in_script(path, folder) for path in paths if path.is_dir()]
    macros = {
        "InstallFiles": [
            *(f'CreateDirectory "$INSTDIR\\{name}"' for name in folders),
            *(f'File "/oname={name}" "${{FOLDER}}\\{name}"' for name in files),
        ],
        "RemoveFiles": [
            *(f'Delete "$INSTDIR\\{name}"' for name in reversed(files)),
            *(f'RMDir "$INSTDIR\\{name}"' for name in reversed(folders)),
        ],
        "JumpIfAnyFileExists LABEL": [f'IfFileExists "$INSTDIR\\{name}" ${{LABEL}}' for name in files],
    }
    return "".join("\n".join([f"!macro {name}", *lines, "!macroend\n"]) for name, lines in macros.items())


def _in_script(path: Path, folder: Path) -> str:
    return str(PureWindowsPath(path.relative_to(folder)))
