"""PyInstaller's recipe: one folder with the programs `carfgui` and `carf`. One file would start far slower."""

import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

sys.path[:0] = [SPECPATH, str(Path(SPECPATH).parent)]

from bundle import ROOT, UNUSED_MODULES, icon_file, link_duplicates, trimmed, version_resource
from notices import notices_file

analysis = Analysis(
    [str(ROOT / "packaging" / "launch.py")],
    pathex=[str(ROOT)],
    datas=[*((str(ROOT / name), f"carfgui/{name}") for name in ("resources", "docs")), *collect_data_files("pptx")],
    hiddenimports=[*collect_submodules("engine"), *collect_submodules("carfgui.tabs")],
    excludes=UNUSED_MODULES,
    optimize=2,
    module_collection_mode={"pptx": "pyz+py"},  # It finds its templates through folders that must exist.
)
binaries, datas = trimmed(analysis.binaries, analysis.datas, Path(workpath))
modules = PYZ(analysis.pure)
if sys.platform == "win32":  # There a program either has a console or has none, so there must be two.
    looks = {"exclude_binaries": True, "icon": icon_file(Path(workpath)), "version": version_resource()}
    programs = [EXE(modules, analysis.scripts, name=name, console=name == "carf", **looks) for name in ("carfgui", "carf")]
else:
    programs = [EXE(modules, analysis.scripts, name="carfgui", exclude_binaries=True)]
folder = Path(COLLECT(*programs, binaries, datas, name="carf-workbench").name)
if len(programs) == 1:
    (folder / "carf").symlink_to("carfgui")
    link_duplicates(folder)
notices_file(folder, binaries)
