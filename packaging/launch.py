"""The script behind both programs of the executable. Its own name says which it is."""

import sys
from pathlib import Path

if Path(sys.executable).stem == "carf":
    from carfgui.cli import main
else:
    from carfgui.app import main

sys.exit(main())
