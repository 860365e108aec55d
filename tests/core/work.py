"""Measures of cost that do not depend on the machine or on its load."""

import sys
import tracemalloc


def lines_run(function, *args):
    """The number of lines of the core that a call runs: each is at most a few passes over an array."""
    count = 0

    def trace(frame, event, _):
        nonlocal count
        count += event == "line"
        return trace if frame.f_globals.get("__name__", "").startswith("reportgen.core") else None

    earlier = sys.gettrace()
    sys.settrace(trace)
    try:
        function(*args)
    finally:
        sys.settrace(earlier)
    return count


def peak_bytes(function, *args):
    tracemalloc.start()
    try:
        function(*args)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
