"""A simulated contest, and a witness to it that shares no logic with the entry line.

Only `program` and `old_faults` touch the running station. The rest has what an operator has: the keys, the
screen, what went on the air, and at the end the log.
"""
