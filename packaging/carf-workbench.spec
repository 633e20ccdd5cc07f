"""PyInstaller's recipe: one folder with the programs `carfgui` and `carf`. One file would start far slower."""

from pathlib import Path

from PyInstaller.utils.hooks import collect_submodules

from engine.catalog import CATALOG

ROOT = Path(SPECPATH).parent

UNUSED_MODULES = [
    *("numba", "matplotlib", "pandas", "tkinter", "setuptools", "pytest", "hypothesis", "mypy", "rich", "pygments"),
    *("pyqtgraph.opengl", "pyqtgraph.examples", "PySide6.QtNetwork", "PySide6.QtDBus"),
]
UNUSED_QT_PARTS = ("translations", "platformthemes", "egldeviceintegrations", "generic", "Qt6Quick", "Qt6Qml")


def wanted(entries):
    return [entry for entry in entries if not any(part in entry[0] for part in UNUSED_QT_PARTS if "PySide6" in entry[1])]


analysis = Analysis(
    [str(ROOT / "packaging" / "launch.py")],
    pathex=[str(ROOT)],
    datas=[(str(ROOT / name), f"carfgui/{name}") for name in ("resources", "docs")],
    hiddenimports=[*(entry.module for entry in CATALOG), *collect_submodules("carfgui.tabs")],
    excludes=UNUSED_MODULES,
)
modules = PYZ(analysis.pure)
programs = [
    EXE(modules, analysis.scripts, exclude_binaries=True, name=name, console=console)
    for name, console in (("carfgui", False), ("carf", True))
]
COLLECT(*programs, wanted(analysis.binaries), wanted(analysis.datas), name="carf-workbench")
