import os
import shutil
import subprocess
import sys
import threading
from concurrent.futures import Future
from pathlib import Path

import pytest

import orthoduck
from orthoduck.runtime.kernels import cache, request, workers
from orthoduck.runtime.progress import stage
from orthoduck.runtime.resources import Resources
from orthoduck.runtime.threads import map_threads

CALLER = """
import callee
from orthoduck.runtime.jit import kernel, shift_right
@kernel
def caller(shift):
    return shift_right(callee.number(), shift)
"""
CALLEE = """
import numpy as np
from orthoduck.runtime.jit import inline
TABLE, FACTOR = np.array([2, 4]), 10
@inline
def number():
    return TABLE[1] * FACTOR
"""
BREAK_NUMBA_IN_WORKERS = """
import sys
if "numba" in sys.modules:
    del sys.modules["numba.core.codegen"].CPUCodeLibrary.finalize
"""
RUN = "import sys, caller; {}; print(caller.caller(1), 'numba' in sys.modules)"
NO_WORKERS = "import orthoduck.runtime.kernels.workers as workers; workers.CompileQueue = None"
NO_COMPILER = "import numba.core.compiler as compiler; compiler.compile_extra = None"
KEY = (
    "import caller, orthoduck.runtime.kernels.request as r; print(r.Request.of(caller.caller, ('int',)).key)"
)


def python(folder, code):
    paths = os.pathsep.join(map(str, [folder, Path(orthoduck.__file__).parent.parent]))
    settings = {"NUMBA_CACHE_DIR": str(folder / "cache"), "PYTHONPATH": paths, "PYTHONDONTWRITEBYTECODE": "1"}
    return subprocess.check_output([sys.executable, "-c", code], env=os.environ | settings, text=True).strip()


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kernels")
    (folder / "caller.py").write_text(CALLER)
    (folder / "callee.py").write_text(CALLEE)
    assert python(folder, RUN.format("pass")) == "20 False"
    return folder


@pytest.fixture
def copy(first_run, tmp_path):
    return shutil.copytree(first_run, tmp_path / "copy", copy_function=shutil.copy)


def test_a_copy_with_other_comments_and_functions_runs_from_the_cache_without_numba(copy):
    (copy / "callee.py").write_text(f"# moved down\n{CALLEE}\ndef other():\n    return 1\n")
    assert python(copy, RUN.format(NO_WORKERS)) == "20 False"


@pytest.mark.parametrize(("old", "new"), [("[2, 4]", "[2, 6]"), (", 10", ", 15"), ("] * F", "] + F")])
def test_a_kernel_has_another_key_when_what_it_uses_has_changed(copy, old, new):
    (copy / "callee.py").write_text(CALLEE.replace(old, new))
    (index,) = copy.rglob("*.nbi")
    assert python(copy, KEY) != index.stem


def test_a_damaged_kernel_is_compiled_again_and_kept(copy):
    (code,) = copy.rglob("*.nbc")
    code.write_bytes(code.read_bytes()[:100])
    assert python(copy, RUN.format("pass")) == "20 False"
    assert python(copy, RUN.format(NO_WORKERS)) == "20 False"


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_any_damage_to_a_file_counts_as_a_miss(tmp_path, suffix):
    compiled = cache.Compiled(b"machine code", ["int", "bool"])
    cache.write(tmp_path, "key", compiled)
    (file,) = tmp_path.glob(f"*.{suffix}")
    whole = file.read_bytes()
    assert cache.read(tmp_path, "key") == compiled
    for at, byte in enumerate(whole):
        for damaged in (whole[:at], whole[:at] + bytes([byte ^ 1]) + whole[at + 1 :]):
            file.write_bytes(damaged)
            assert cache.read(tmp_path, "key") is None


def test_plain_numba_takes_over_with_a_warning_and_a_cache_when_the_workers_fail(copy, capfd):
    shutil.rmtree(copy / "cache")
    (copy / "callee.py").write_text(CALLEE + BREAK_NUMBA_IN_WORKERS)
    assert python(copy, RUN.format("pass")) == "20 True"
    assert python(copy, RUN.format(f"{NO_WORKERS}; {NO_COMPILER}")) == "20 True"
    assert capfd.readouterr().err.count("cannot build the kernel caller:caller, so plain numba") == 2

    # numba's own test of freshness looks at the caller's file alone.
    (copy / "callee.py").write_text(CALLEE.replace(", 10", ", 15") + BREAK_NUMBA_IN_WORKERS)
    assert python(copy, RUN.format("pass")) == "30 True"
    for file in copy.rglob("caller.*.nbc"):
        file.write_bytes(file.read_bytes()[:100])
    assert python(copy, RUN.format(NO_WORKERS)) == "30 True"


def test_a_constant_that_was_changed_at_run_time_is_used_and_not_cached(copy):
    assert python(copy, RUN.format("caller.callee.FACTOR = 100")) == "200 True"
    assert len(list(copy.rglob("*.nbc"))) == 1


def test_the_cache_drops_what_was_used_longest_ago(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(cache, "MOST_BYTES", 4 * 4096)
    for key in ("used", "old"):
        cache.keep(key, cache.Compiled(key.encode(), None))
        for file in tmp_path.rglob("*.nb?"):
            os.utime(file, (0, file.stat().st_mtime - 100))
    assert cache.find("used")
    cache.keep("new", cache.Compiled(b"new", None))
    assert [key for key in ("old", "used", "new") if cache.find(key)] == ["used", "new"]


def test_the_users_folder_serves_when_the_chosen_one_cannot(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    cache.keep("key", cache.Compiled(b"code", None))
    assert cache.find("key") == cache.read(tmp_path / "orthoduck/kernels", "key") == (b"code", None)


def test_one_miss_sets_off_all_that_a_job_expects_behind_its_progress_line(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(cache, "BUILT_AHEAD", tmp_path / "none")
    monkeypatch.setattr(workers, "_queues", {})
    expected = list(map(request.Request.from_line, request.usual_lines(("core.text",))))
    heard = []
    with (
        workers.expecting_kernels(["core.text"], Resources(1, 1 << 30)),
        stage("Job", lambda name, _: heard.append(name)),
    ):
        workers.compile_now(expected[0])
    with workers._queues[os.getpid()] as queue:
        assert len(expected) > 1
        assert all(queue.futures[one.key].result() == cache.find(one.key) for one in expected)
    assert (heard[0], heard[1], heard[-1]) == ("Job", "Compiling kernels", "Job")


def test_an_interrupted_job_does_not_wait_for_the_compiler(monkeypatch):
    wanted = request.Request.from_line(request.recorded_lines()[0])
    queue, waiting, compiled = workers.CompileQueue(wanted.level), threading.Event(), []
    queue.futures[wanted.key] = slow = Future()
    monkeypatch.setattr(workers, "_queues", {os.getpid(): queue})
    monkeypatch.setattr(queue, "submit", lambda *_, **__: waiting.set())
    (timer := threading.Timer(30, slow.set_result, ["code"])).start()

    def interrupt():
        waiting.wait()
        raise KeyboardInterrupt

    def nested(_):
        compiled.extend(map_threads(workers.compile_now, [wanted], 1))

    with pytest.raises(KeyboardInterrupt):
        map_threads(nested, [0], 1, meanwhile=interrupt)
    timer.cancel()
    assert compiled == []
