"""The Judges tab's form: the items, each judge's answers, and the method."""

from carfgui.tabs.judges.form import JudgesForm
from carfgui.tabs.judges.item_choices import AnchorsEditor, ExcludeEditor

EDITORS = {"judges": JudgesForm, "anchors": AnchorsEditor, "exclude": ExcludeEditor}
