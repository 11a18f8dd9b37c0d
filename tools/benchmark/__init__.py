"""Measures the real program, with the simulators from the tests. Linux only. See docs/performance.md."""
