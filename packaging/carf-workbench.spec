"""PyInstaller's recipe: one folder with the programs `carfgui` and `carf`. One file would start far slower."""

import shutil
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

sys.path[:0] = [SPECPATH, str(Path(SPECPATH).parent)]

from bundle import UNUSED_MODULES, icon_file, link_duplicates, stripped, trimmed, version_resource
from inventory import write_inventory
from steps import ROOT

analysis = Analysis(
    [str(ROOT / "packaging" / "launch.py")],
    pathex=[str(ROOT)],
    datas=[*((str(ROOT / name), f"carfgui/{name}") for name in ("resources", "docs")), *collect_data_files("pptx")],
    hiddenimports=[*collect_submodules("engine"), *collect_submodules("carfgui.tabs")],
    excludes=UNUSED_MODULES,
    optimize=2,
    module_collection_mode={"pptx": "pyz+py"},  # It finds its templates through folders that must exist.
)
scratch = Path(workpath)
binaries, datas = trimmed(analysis.binaries, analysis.datas)
modules = PYZ(analysis.pure)
if sys.platform == "win32":  # There a program either has a console or has none, so there must be two.
    looks = {"exclude_binaries": True, "icon": icon_file(scratch), "version": version_resource(), "upx": False}
    programs = [EXE(modules, analysis.scripts, name=name, console=name == "carf", **looks) for name in ("carfgui", "carf")]
else:
    programs = [EXE(modules, analysis.scripts, name="carfgui", exclude_binaries=True)]
folder = Path(COLLECT(*programs, [stripped(entry, scratch) for entry in binaries], datas, name="carf-workbench").name)
if sys.platform != "win32":
    (folder / "carf").symlink_to("carfgui")
    link_duplicates(folder)
    shutil.copy(ROOT / "resources" / "icon.svg", folder / "carf-workbench.svg")
write_inventory(folder, [*analysis.scripts, *analysis.pure, *binaries, *datas])
