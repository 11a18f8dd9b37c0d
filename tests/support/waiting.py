import time


def until(condition, explain=lambda: "", seconds=20):
    """Waits far longer than anything should take, so that a busy machine fails no test."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"never came true\n{explain()}"
        time.sleep(0.005)
    return result
