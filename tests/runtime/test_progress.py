import time

from orthoduck.runtime.progress import interlude, stage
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
