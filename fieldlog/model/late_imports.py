"""Slow modules are imported when first needed, on whichever thread needs them.

Two threads that import numpy at once can each be handed the other's half-made modules, and numpy cannot be
loaded a second time. So every import inside a function goes under this lock.
"""

import threading

LATE_IMPORTS = threading.RLock()
