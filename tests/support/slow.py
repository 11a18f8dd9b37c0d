"""Long tests that are repeated with other parameters."""

import pytest


def first_quick(*cases):
    """`make test` runs the first, and `make test-slow` the others."""
    cases = [case if isinstance(case, tuple) else (case,) for case in cases]
    return [pytest.param(*case, marks=[pytest.mark.slow] if at else []) for at, case in enumerate(cases)]
