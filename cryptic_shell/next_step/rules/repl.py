"""Rules for REPLs that need more than a row of rules.toml."""

import re
import sys

from cryptic_shell.next_step.rule import rule
from cryptic_shell.next_step.scene import Scene

_CUSTOMARY_IMPORTS = {
    "np": "import numpy as np",
    "pd": "import pandas as pd",
    "plt": "import matplotlib.pyplot as plt",
    "Path": "from pathlib import Path",
    "Counter": "from collections import Counter",
    "defaultdict": "from collections import defaultdict",
    "pprint": "from pprint import pprint",
}


@rule(chance=0.9, repl="*", reads_disk=False)
def import_first(scene: Scene) -> str | None:
    """`os.getcwd()` in Python, before `import os`"""
    unknown = re.search(r"NameError: name '(\w+)' is not defined", scene.output)
    if not unknown or unknown[1] not in re.findall(r"\w+", scene.line):
        return None
    name = unknown[1]
    is_module = name in sys.stdlib_module_names and f"{name}." in scene.line
    return f"import {name}" if is_module else _CUSTOMARY_IMPORTS.get(name)
