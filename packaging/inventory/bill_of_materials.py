"""The list of what is inside, in CycloneDX 1.6."""

import json
import uuid
from datetime import UTC, datetime
from typing import Any

from packaging.licenses import InvalidLicenseExpression, canonicalize_license_expression

from engine.version import PROGRAM, VERSION
from inventory.component import Component

_PROGRAM_REF = "carf-workbench"


def bill_of_materials(binaries_of: dict[Component, list[str]]) -> str:
    """Each component comes with the places of its compiled files in the folder."""
    components = [_described(component, binaries) for component, binaries in binaries_of.items()]
    program = {"type": "application", "bom-ref": _PROGRAM_REF, "name": PROGRAM, "version": VERSION}
    bill = {
        "bomFormat": "CycloneDX",
        "specVersion": "1.6",
        "serialNumber": uuid.uuid4().urn,
        "version": 1,
        "metadata": {"timestamp": datetime.now(UTC).isoformat(timespec="seconds"), "component": program},
        "components": components,
        "dependencies": [{"ref": _PROGRAM_REF, "dependsOn": [each["bom-ref"] for each in components]}],
    }
    return json.dumps(bill, indent=1) + "\n"


def _described(component: Component, binaries: list[str], within: str = "") -> dict[str, Any]:
    reference = within + component.title
    facts = {
        "type": "library",
        "bom-ref": reference,
        "name": component.name,
        "version": component.version,
        "purl": component.purl,
        "licenses": [_licence(component.licence)] if component.licence else None,
        "evidence": {"occurrences": [{"location": path} for path in sorted(binaries)]} if binaries else None,
        "components": [_described(part, [], f"{reference} / ") for part in component.parts],
    }
    return {key: value for key, value in facts.items() if value}


def _licence(stated: str) -> dict[str, Any]:
    try:
        return {"expression": canonicalize_license_expression(stated)}
    except InvalidLicenseExpression:
        return {"license": {"name": stated}}
