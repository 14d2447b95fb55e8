import ast
import json
import os
import platform
import subprocess
import sys
from pathlib import Path

import pytest

import orthoduck
from orthoduck.runtime.kernels import ahead, cache, machine, workers
from orthoduck.runtime.kernels.request import Request, recorded_lines
from tests.helpers import assert_one_error
from tests.runtime.recording import REMEDY, fits_its_kernel

PACKAGE = Path(orthoduck.__file__).parent
UNPACK = "orthoduck.core.text:unpack int64[1], int, uint8[1]"
USE_UNPACK = """
import sys, pathlib, numpy as np
from orthoduck.core.text import unpack
from orthoduck.runtime.kernels import cache, workers
cache.BUILT_AHEAD, workers.CompileQueue = pathlib.Path(sys.argv[1]), None
unpack(np.array([0, 0x1B << 56]), 0, codes := np.zeros(4, np.uint8))
print(codes.tolist())
"""


def is_compiled(node):
    return isinstance(node, ast.FunctionDef) and {"kernel", "inline"} & set(
        map(ast.unparse, node.decorator_list)
    )


def kernels_called_from_python():
    kernels, used = set(), set()
    for file in PACKAGE.rglob("*.py"):
        module = ".".join(file.relative_to(PACKAGE.parent).with_suffix("").parts)
        body = ast.parse(file.read_text()).body
        kernels |= {f"{module}:{node.name}" for node in body if is_compiled(node)}
        imported = {
            alias.asname or alias.name: (node.module, alias.name)
            for top in body
            for node in ast.walk(top)
            if isinstance(node, ast.ImportFrom)
            for alias in node.names
        }
        for node in (node for top in body if not is_compiled(top) for node in ast.walk(top)):
            match node:
                case ast.Name(name):
                    used.add(":".join(imported.get(name, (module, name))))
                case ast.Attribute(ast.Name(name), attribute) if name in imported:
                    used.add(f"{'.'.join(imported[name])}:{attribute}")
    return kernels & used


def test_the_build_has_the_kernels_that_python_calls_and_no_others():
    assert {line.partition(" ")[0] for line in recorded_lines()} == kernels_called_from_python(), REMEDY
    assert [line for line in recorded_lines() if not fits_its_kernel(line)] == [], REMEDY


def test_every_kernel_compiles_to_code_that_needs_no_numba():
    requests = list(map(Request.from_line, recorded_lines()))
    with workers.CompileQueue(machine.level()) as queue:
        queue.submit(request for request in requests if not cache.find(request.key))
        assert [str(future.exception()) for future in queue.futures.values() if future.exception()] == []


@pytest.fixture
def built(tmp_path, monkeypatch):
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setattr(cache, "BUILT_AHEAD", tmp_path / "built")
    monkeypatch.setattr(ahead, "recorded_lines", lambda: [UNPACK])
    return tmp_path / "built"


def test_what_is_built_ahead_serves_old_and_new_processors_with_no_place_to_write(built, tmp_path):
    built.mkdir()
    (built / "of-an-older-release.nbi").touch()
    assert ahead.build_ahead() == (built, 1)
    assert len(list(built.iterdir())) == 2 * len(machine.LEVELS)
    (blocked := tmp_path / "not a folder").touch()
    for level in {machine.level(), "generic"}:
        settings = {"NUMBA_CPU_NAME": level, "NUMBA_CACHE_DIR": str(blocked), "XDG_CACHE_HOME": str(blocked)}
        command = [sys.executable, "-c", USE_UNPACK, built]
        assert json.loads(subprocess.check_output(command, env=os.environ | settings)) == [1, 2, 3, 4]


def test_an_install_that_cannot_be_written_is_refused(built):
    built.touch()
    with pytest.raises(orthoduck.OrthoduckError, match="set NUMBA_CACHE_DIR"):
        ahead.build_ahead()


@pytest.mark.skipif(platform.machine() != "x86_64", reason="only x86 has several levels")
@pytest.mark.parametrize(
    ("lacking", "level"), [("", "x86-64-v4"), ("avx512vl", "x86-64-v3"), ("bmi2", "x86-64")]
)
def test_a_processor_gets_the_best_level_that_it_has_in_full(monkeypatch, lacking, level):
    features = {name: name != lacking for name in machine.LEVELS["x86-64-v4"]}
    monkeypatch.setattr("llvmlite.binding.get_host_cpu_features", lambda: features)
    monkeypatch.delenv("NUMBA_CPU_NAME", raising=False)
    assert machine.level.__wrapped__() == level


@pytest.mark.skipif(platform.machine() != "x86_64", reason="only x86 has several levels")
def test_a_level_that_the_processor_lacks_is_refused_before_any_kernel_runs(genomes, output):
    program = (
        "from llvmlite import binding; from orthoduck.runtime.kernels.machine import LEVELS;"
        "binding.get_host_cpu_features = lambda: dict.fromkeys(LEVELS['x86-64-v3'], True);"
        "import orthoduck.__main__"
    )
    command = [sys.executable, "-c", program, "compare", *genomes, "-o", output]
    environment = os.environ | {"NUMBA_CPU_NAME": "x86-64-v4"}
    result = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert_one_error(result, "NUMBA_CPU_NAME asks for x86-64-v4", "set it to x86-64-v3 or x86-64.")
