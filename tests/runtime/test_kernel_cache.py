import subprocess
import sys

CALLER = """
import logging
logging.basicConfig(level=logging.INFO)
from callee import number
from orthoduck.runtime.jit import kernel
@kernel
def caller():
    return number()
print(caller())
"""
CALLEE = "from orthoduck.runtime.jit import kernel\n@kernel\ndef number():\n    return {}\n"


def test_a_kernel_is_compiled_again_when_one_that_it_calls_has_changed(tmp_path):
    (tmp_path / "caller.py").write_text(CALLER)
    for number in (1, 22):
        (tmp_path / "callee.py").write_text(CALLEE.format(number))
        result = subprocess.run(
            [sys.executable, tmp_path / "caller.py"], capture_output=True, text=True, check=True
        )
        assert result.stdout == f"{number}\n"
