"""Windows programs from conda-forge."""

import json
import shutil
from pathlib import Path

from steps import call_quietly
from wine.debian_root import CACHE


def fetch(folder: Path, *packages: str) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    where: list[str | Path] = ["--root-prefix", CACHE / "conda", "--prefix", folder, "--platform", "win-64"]
    call_quietly("micromamba", "create", "--yes", "--always-copy", *where, "--channel", "conda-forge", *packages)
    for record in folder.glob("conda-meta/*.json"):
        _bring_licences(record)


def _bring_licences(record: Path) -> None:
    """Conda leaves them among its downloads, where a build under Wine cannot look."""
    licences = Path(json.loads(record.read_bytes())["extracted_package_dir"], "info", "licenses")
    if licences.is_dir():
        shutil.copytree(licences, record.with_suffix(".licences"))
