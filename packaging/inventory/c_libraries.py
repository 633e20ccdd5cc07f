"""The C libraries inside wheels. Each wheel knows their versions, and its own terms name them."""

import importlib

from inventory.component import Component


def c_libraries_in(package: str) -> list[Component]:
    if package == "lxml":
        return _in_lxml()
    if package == "pillow":
        return _in_pillow()
    if package in ("numpy", "scipy"):
        blas = importlib.import_module(package).show_config(mode="dicts")["Build Dependencies"]["blas"]
        return [_library("OpenBLAS", blas["version"], "BSD-3-Clause")] if "openblas" in blas["name"] else []
    return []


def _in_lxml() -> list[Component]:
    etree = importlib.import_module("lxml.etree")
    versions = {
        ("libxml2", "MIT"): etree.LIBXML_VERSION,
        ("libxslt", "MIT"): etree.LIBXSLT_VERSION,
        ("libiconv", "LGPL-2.1-or-later"): etree.ICONV_COMPILED_VERSION,
    }
    return [
        _library(name, ".".join(map(str, each)), licence) for (name, licence), each in versions.items() if any(each)
    ]


def _in_pillow() -> list[Component]:
    from PIL import features

    versions = {
        ("libjpeg-turbo", "IJG AND BSD-3-Clause"): features.version("libjpeg_turbo"),
        ("libtiff", "libtiff"): features.version("libtiff"),
        ("OpenJPEG", "BSD-2-Clause"): features.version("jpg_2000"),
        ("zlib-ng", "Zlib"): features.version("zlib_ng"),
    }
    return [_library(name, version, licence) for (name, licence), version in versions.items() if version]


def _library(name: str, version: str, licence: str) -> Component:
    return Component(name, version, licence, f"pkg:generic/{name.lower()}@{version}")
