"""When Python's garbage collector runs. A full pass stops every thread for longer than a dot lasts."""

import gc

_NEVER = 2**30
_PASSES_BEFORE_A_FULL_ONE = 10  # Python's own number


def take_charge() -> None:
    """What is loaded by now lives for good, and need never be looked at again."""
    gc.freeze()
    gc.set_threshold(*gc.get_threshold()[:2], _NEVER)
    gc.enable()


def collect_if_due() -> None:
    """For a moment when nothing is being keyed or typed."""
    if gc.get_count()[2] > _PASSES_BEFORE_A_FULL_ONE:
        gc.collect()
