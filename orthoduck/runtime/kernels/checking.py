"""The switch of the mode in which kernels check every index. docs/kernels.md describes it."""

import os

VARIABLE = "ORTHODUCK_CHECK_BOUNDS"
CHECKS_BOUNDS = os.environ.get(VARIABLE, "") not in ("", "0")
