"""What an approver finds in this system's folder and, if `tasks.py windows` has made it, in the Windows zip."""

import hashlib
import json
import re
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
DIST = ROOT / "dist"
WINDOWS_ZIP = DIST / "carf-workbench-windows-amd64.zip"

FIRST_AND_LAST_WORDS = {
    "LGPL 3": ("GNU LESSER GENERAL PUBLIC LICENSE Version 3", "for you to choose that version for the Library."),
    "GPL 3": ("GNU GENERAL PUBLIC LICENSE Version 3", "But first, please read"),
    "LGPL 2.1": ("Version 2.1, February 1999", "That's all there is to it!"),
    "Apache": ("Apache License Version 2.0, January 2004", "END OF TERMS AND CONDITIONS"),
    "Python": ("PYTHON SOFTWARE FOUNDATION LICENSE VERSION 2", "ZERO-CLAUSE BSD LICENSE"),
    "Qt": ("Copyright (C) The Qt Company Ltd.", "HarfBuzz"),
}


@pytest.fixture(scope="module")
def unzipped(tmp_path_factory):
    if not WINDOWS_ZIP.exists():
        pytest.skip("The Windows zip has not been built")
    with zipfile.ZipFile(WINDOWS_ZIP) as archive:
        archive.extractall(folder := tmp_path_factory.mktemp("zip"))
    return folder / "carf-workbench"


@pytest.fixture(scope="module", params=["this system", "Windows"])
def folder(request):
    return request.getfixturevalue("unzipped") if request.param == "Windows" else DIST / "carf-workbench"


def files_in(folder):
    return {path.relative_to(folder).as_posix(): path for path in folder.rglob("*") if path.is_file()}


def notices_of(folder):
    return (folder / "THIRD-PARTY-NOTICES.txt").read_text("utf-8")


def components_of(folder):
    bill = json.loads((folder / "carf-workbench.cdx.json").read_bytes())
    assert (bill["bomFormat"], bill["specVersion"]) == ("CycloneDX", "1.6")
    return bill["components"]


def checksums_in(folder):
    return {line[66:]: line[:64] for line in (folder / "SHA256SUMS.txt").read_text("utf-8").splitlines()}


def sha256(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


def test_it_is_small(folder):
    mebibytes = 200 if (folder / "carf.exe").exists() else 250
    assert sum(path.lstat().st_size for path in folder.rglob("*")) <= mebibytes * 2**20


def test_the_licences_are_whole(folder):
    words = " ".join(notices_of(folder).split())
    assert [name for name, ends in FIRST_AND_LAST_WORDS.items() if not all(end in words for end in ends)] == []
    assert "valid commercial Qt licenses" not in words


def test_every_component_has_a_licence_and_its_terms(folder):
    titled = re.split(r"={100}\n(.*)\n={100}\n", notices_of(folder))
    terms = dict(zip(titled[1::2], titled[2::2], strict=True))
    for component in components_of(folder):
        assert component["licenses"], component["name"]
        assert re.search("copyright|licen[sc]e", terms[component["bom-ref"]], re.IGNORECASE), component["name"]


def test_the_bill_of_materials_has_every_pinned_package_at_its_version(folder):
    pins = re.findall(r"^(.+)==(.+)$", (ROOT / "packaging" / "requirements.txt").read_text(), re.MULTILINE)
    wanted = {f"pkg:pypi/{name.lower().replace('_', '-')}@{version}" for name, version in pins}
    assert wanted <= {component.get("purl") for component in components_of(folder)}


def test_the_bill_of_materials_accounts_for_every_library(folder):
    evidence = [component["evidence"] for component in components_of(folder) if "evidence" in component]
    listed = {place["location"] for each in evidence for place in each["occurrences"]}
    files = files_in(folder)
    libraries = {name for name, path in files.items() if re.search(r"\.(dll|pyd|dylib|so(\.\d+)*)$", name)}
    assert {name for name in libraries if not files[name].is_symlink()} <= listed <= files.keys()


def test_every_file_has_its_checksum(folder):
    files = {name: sha256(path) for name, path in files_in(folder).items() if name != "SHA256SUMS.txt"}
    assert checksums_in(folder) == files


def test_so_has_every_archive_and_installer():
    assert checksums_in(DIST) == {path.name: sha256(path) for path in DIST.glob("carf-workbench-*")}


def test_the_windows_zip_has_nothing_meant_for_wine(unzipped):
    files = files_in(unzipped)
    assert {"carf.exe", "carfgui.exe"} <= files.keys()
    assert [name for name in files if re.search(r"/(ucrtbase|api-ms-win|icu|mscms|wine)[^/]*\.dll", name, re.I)] == []
    marks = (b"Wine builtin DLL", b"Wine placeholder DLL")
    assert [name for name, path in files.items() if any(mark in path.read_bytes()[:128] for mark in marks)] == []


def test_nor_the_parts_of_qt_that_are_never_used(unzipped):
    assert [name for name in files_in(unzipped) if re.search("opengl32sw|Qt6Network|qdirect2d", name)] == []


def test_neither_the_installer_nor_the_programs_ask_for_an_administrator(unzipped):
    for program in (DIST / "carf-workbench-setup.exe", *unzipped.glob("*.exe")):
        assert re.findall(rb'requestedExecutionLevel level="(\w+)"', program.read_bytes()) == [b"asInvoker"]
