import hashlib
import struct
import sys

import pytest

from installer import file_lists
from release import is_signed, seal


def windows_binary(certificate_bytes):
    """Only the fields that lead to the table of certificates, at the places that the PE format gives them."""
    start = bytearray(b"MZ".ljust(1024, b"\0"))
    struct.pack_into("<I", start, 0x3C, 0x80)
    optional_header = 0x80 + 4 + 20
    struct.pack_into("<II", start, optional_header + 144, 900, certificate_bytes)
    return bytes(start)


@pytest.fixture
def folder(tmp_path):
    (folder := tmp_path / "Zoë's $build & more").mkdir()
    (folder / "_internal").mkdir()
    (folder / "carfgui.exe").write_bytes(windows_binary(0))
    (folder / "_internal" / "Qt6Core.dll").write_bytes(windows_binary(64))
    (folder / "_internal" / "tour.md").write_text("abc")
    return folder


def sign_with(monkeypatch, tmp_path, code):
    (script := tmp_path / "sign.py").write_text(f"import sys\n{code}")
    monkeypatch.setenv("CARF_SIGN_COMMAND", f'"{sys.executable}" "{script}"')


def test_a_maker_s_signature_is_seen(folder):
    assert [is_signed(folder / name) for name in ("carfgui.exe", "_internal/Qt6Core.dll")] == [False, True]


def test_only_unsigned_programs_are_signed_and_the_checksums_come_after(folder, tmp_path, monkeypatch):
    sign_with(monkeypatch, tmp_path, "open(sys.argv[1], 'ab').write(b'signed')")
    seal(folder)
    assert set((folder / "SHA256SUMS.txt").read_text().splitlines()) == {
        f"{hashlib.sha256(windows_binary(0) + b'signed').hexdigest()}  carfgui.exe",
        f"{hashlib.sha256(windows_binary(64)).hexdigest()}  _internal/Qt6Core.dll",
        "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad  _internal/tour.md",  # FIPS 180's example.
    }


def test_a_signing_that_fails_stops_the_build(folder, tmp_path, monkeypatch):
    sign_with(monkeypatch, tmp_path, "sys.exit(1)")
    with pytest.raises(SystemExit, match=r"could not sign .*carfgui\.exe"):
        seal(folder)


def test_the_uninstaller_names_each_file_and_removes_no_folder_that_holds_more(folder):
    removal = file_lists(folder).split("!macro RemoveFiles\n")[1].split("\n!macroend")[0].splitlines()
    assert sorted(removal[:-1]) == [
        r'Delete "$INSTDIR\_internal\Qt6Core.dll"',
        r'Delete "$INSTDIR\_internal\tour.md"',
        r'Delete "$INSTDIR\carfgui.exe"',
    ]
    assert removal[-1] == r'RMDir "$INSTDIR\_internal"'
