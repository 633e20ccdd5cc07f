"""Spelling out what XlsxWriter leaves unsaid.

It writes charts as Excel 2007 did. Later programs read the same silence differently: they would smooth every line,
draw a blank as zero, and add minor ticks and legend keys.
"""

from typing import Any

from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls

_PLOTS = "//c:barChart | //c:lineChart | //c:areaChart | //c:scatterChart"
_AXES, _LABELS = "//c:catAx | //c:valAx", "//c:dLbls | //c:dLbl"
_AFTER_LABEL_FLAGS = ("separator", "showLeaderLines")
_UNSAID = (
    # The elements that need it, its name and value, and the elements that the schema puts after it.
    ("/c:chartSpace", "roundedCorners", "0", ("style", "chart")),
    ("//c:chart", "dispBlanksAs", "gap", ()),
    ("//c:title | //c:legend", "overlay", "0", ("spPr", "txPr")),
    (_PLOTS, "varyColors", "0", ("ser",)),
    ("//c:barChart/c:ser", "invertIfNegative", "0", ("dLbls", "errBars", "cat", "val")),
    ("//c:lineChart/c:ser | //c:scatterChart/c:ser", "smooth", "0", ()),
    ("//c:errBars", "noEndCap", "0", ("plus", "minus")),
    (_AXES, "delete", "0", ("axPos",)),
    (_AXES, "majorTickMark", "out", ("minorTickMark", "tickLblPos")),
    (_AXES, "minorTickMark", "none", ("tickLblPos",)),
    (_LABELS, "showLegendKey", "0", ("showVal",)),
    *((_LABELS, f"show{part}", "0", _AFTER_LABEL_FLAGS) for part in ("CatName", "SerName", "Percent", "BubbleSize")),
)


def spell_out_defaults(chart_space: Any) -> None:
    for path, name, value, successors in _UNSAID:
        for parent in chart_space.xpath(path):
            names = [child.tag.partition("}")[2] for child in parent]
            if name not in names:
                place = next((index for index, each in enumerate(names) if each in successors), len(names))
                parent.insert(place, parse_xml(f'<c:{name} {nsdecls("c")} val="{value}"/>'))
    for text_body in chart_space.xpath("//c:dLbls//a:bodyPr"):
        text_body.set("wrap", "none")
    for line in chart_space.xpath("//c:ser/c:spPr/a:ln"):
        line.set("cap", "flat")
    for settings in chart_space.xpath("c:printSettings"):
        chart_space.remove(settings)
