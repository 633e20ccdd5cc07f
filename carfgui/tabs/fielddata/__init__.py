"""The Field data tab's own editors."""

from carfgui.tabs.fielddata.forms import RecordsForm

EDITORS = {"poisson-test": RecordsForm}
