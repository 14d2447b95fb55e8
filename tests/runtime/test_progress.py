import logging
import time

from orthoduck.runtime.progress import interlude, stage, whole_run
from orthoduck.runtime.threads import map_threads


def test_a_listener_hears_one_thread_at_a_time():
    inside, crowds = [], []

    def listener(name, share):
        inside.append(name)
        time.sleep(0.002)
        crowds.append(len(inside))
        inside.remove(name)

    def work(number):
        with stage(f"stage {number}", listener, 1) as advance, interlude("compiling") as show:
            show(0.5)
            advance(1)

    map_threads(work, range(8), 8)
    assert set(crowds) == {1}


def test_the_outer_stages_and_the_time_between_them_add_up_to_the_whole_run(monkeypatch):
    now, lines = [2.0], []
    monkeypatch.setattr(time, "perf_counter", lambda: now[0] + 100)
    monkeypatch.setattr(time, "process_time", lambda: now[0])
    monkeypatch.setattr(logging.getLogger("orthoduck"), "debug", lines.append)
    with whole_run():
        now[0] += 1
        with stage("Outer"):
            now[0] += 4
            with stage("Inner"):
                now[0] += 8
        now[0] += 16
    assert [line.partition(" s,")[0] for line in lines] == [
        "Starting: 3.00",
        "  Inner: 8.00",
        "Outer: 12.00",
        "Between the stages: 16.00",
        "In all: 31.00",
    ]
