import time


def wait_for(condition, seconds=120):
    """The limit only ends a hang; it measures nothing."""
    give_up = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < give_up, "it never happened"
        time.sleep(0.02)
    return found
