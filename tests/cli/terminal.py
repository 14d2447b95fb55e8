"""Run the program on a pseudo-terminal."""

import os
import pty
import re
import subprocess
from contextlib import suppress

from tests.helpers import command


def on_terminal(*arguments):
    """Returns the exit code and all that was shown, less the escape sequences."""
    screen, device = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "120"}
    with subprocess.Popen(
        command(*arguments), stdin=device, stdout=device, stderr=device, env=environment
    ) as process:
        os.close(device)
        shown = b""
        with suppress(OSError):  # how Linux says that the program has closed the terminal
            while block := os.read(screen, 1 << 16):
                shown += block
    os.close(screen)
    return process.returncode, re.sub(r"\x1b\[[\d;?]*[a-zA-Z]", "", shown.decode())
