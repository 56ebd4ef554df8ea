"""What threads share: cached properties and the garbage collector."""

import gc
import threading

from evaluator.model.cached import cached_property
from evaluator.model.collector import collector_paused


def test_one_instance_does_not_wait_for_another():
    """A lock that all instances share would also be inherited, held, by a forked child."""
    begun, released = threading.Event(), threading.Event()

    class Lazy:
        @cached_property
        def value(self):
            if self is not slow:
                return []
            begun.set()
            return released.wait(5)

    slow, quick = Lazy(), Lazy()
    thread = threading.Thread(target=lambda: slow.value)
    thread.start()
    begun.wait()
    assert quick.value is quick.value
    released.set()
    thread.join()
    assert slow.value is True


def test_a_pause_that_ends_while_another_begins_leaves_the_collector_on(monkeypatch):
    first, is_enabled = collector_paused(), gc.isenabled
    first.__enter__()

    def look_then_let_the_first_end():
        seen = is_enabled()
        first.__exit__(None, None, None)
        return seen

    monkeypatch.setattr(gc, "isenabled", look_then_let_the_first_end)
    with collector_paused():
        monkeypatch.undo()
    assert gc.isenabled()
