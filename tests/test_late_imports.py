"""Threads must never load a slow module at the same time."""

import ast
from pathlib import Path

import fieldlog

SOURCE = Path(fieldlog.__file__).parent
# The commands, and the screen's driver, import before there is a second thread. The screens are loaded
# without the lock, and a test of the catalog holds that they do not lead to numpy.
BEFORE_ANY_THREAD = ("cli/", "tui/app.py")


def unguarded(node, in_function=False):
    if isinstance(node, ast.With) and ast.unparse(node.items[0]) == "LATE_IMPORTS":
        return
    if in_function and isinstance(node, ast.Import | ast.ImportFrom):
        yield ast.unparse(node)
    for child in ast.iter_child_nodes(node):
        yield from unguarded(child, in_function or isinstance(node, ast.FunctionDef))


def test_every_late_import_is_made_under_the_one_lock():
    files = {path.relative_to(SOURCE).as_posix(): path for path in SOURCE.rglob("*.py")}
    found = {
        statement
        for name, path in files.items()
        if not name.startswith(BEFORE_ANY_THREAD)
        for statement in unguarded(ast.parse(path.read_text("utf-8")))
    }
    # Neither leads to numpy, and a key must not wait for the lock to list the ports.
    assert found == {"import termios", "from serial.tools.list_ports import comports"}
