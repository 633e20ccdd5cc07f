import subprocess
import sysconfig
import venv
from pathlib import Path

from steps import PROGRAMS, point_at_checkout


def test_a_checkout_is_found_from_anywhere_whatever_letters_its_path_has(tmp_path):
    checkout = tmp_path / "Zoë Łoś"
    venv.create(folder := checkout / ".venv")
    (checkout / "marker.py").write_text("print('found')")
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": str(folder)}))
    (pointer := packages / "_editable_impl_carf_workbench.pth").write_text(str(checkout), "utf-8")
    point_at_checkout(folder)
    assert pointer.read_bytes().isascii()
    command = [folder / PROGRAMS.name / "python", "-c", "import marker"]
    assert subprocess.check_output(command, cwd=tmp_path).strip() == b"found"
