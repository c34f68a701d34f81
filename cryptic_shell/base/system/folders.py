"""Where each system keeps a user's data. Every wrapper imports this, so it does without pathlib."""
# ruff: noqa: PTH109, PTH111, PTH117, PTH118

import os
import sys

_APPLICATION = "cryptic-shell"


def data_folder_name() -> str:
    """The absolute path of the folder where profiles live."""
    folder = os.path.expanduser(os.environ.get("CRYPTIC_HOME") or _usual_data_folder())
    return folder if os.path.isabs(folder) else os.path.join(os.getcwd(), folder)


def _usual_data_folder() -> str:
    if sys.platform == "linux" and not os.environ.get("XDG_DATA_HOME"):
        return f"~/.local/share/{_APPLICATION}"  # platformdirs would cost each terminal 1 MB
    from platformdirs import user_data_dir

    return user_data_dir(_APPLICATION, appauthor=False)
