"""All that differs between operating systems. Other code asks here, and never tests the platform.

Each file has one job, and can be imported on every system. This one says what the system offers.
"""

import sys

IS_WINDOWS = sys.platform == "win32"
IS_MACOS = sys.platform == "darwin"

HAS_PTY = not IS_WINDOWS
HAS_UNIX_SOCKETS = not IS_WINDOWS
IGNORES_CASE = IS_WINDOWS or IS_MACOS  # in paths, unless a disk was formatted otherwise
CAN_REPLACE_OPEN_FILES = not IS_WINDOWS
