"""The script behind both programs of the executable. The name that it was started by says which it is."""

import sys
from pathlib import Path

if sys.argv[1:] == ["--helper"]:
    from engine.core.helper_process import serve

    serve()
    sys.exit()

if Path(sys.argv[0]).stem.lower() == "carf":
    from carfgui.cli import main
else:
    from carfgui.app import main

sys.exit(main())
