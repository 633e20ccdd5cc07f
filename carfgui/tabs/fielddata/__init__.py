"""The Field data tab's own editors."""

from carfgui.tabs.fielddata.forms import LivesForm, RecordsForm

EDITORS = {"poisson-test": RecordsForm, "life-fit": LivesForm}
