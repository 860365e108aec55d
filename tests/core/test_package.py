import ast
import doctest
import importlib
import pkgutil
import sys
from pathlib import Path

import pytest

from reportgen import core

MODULES = [
    core,
    *(
        importlib.import_module(found.name)
        for found in pkgutil.iter_modules(core.__path__, "reportgen.core.")
    ),
]


def test_the_examples_in_the_docstrings_run():
    results = [doctest.testmod(module) for module in MODULES]
    assert sum(result.attempted for result in results) > 0
    assert sum(result.failed for result in results) == 0


@pytest.mark.parametrize("module", MODULES, ids=lambda module: module.__name__)
def test_the_core_imports_only_itself_numpy_and_the_standard_library(module):
    imported = set()
    for node in ast.walk(ast.parse(Path(module.__file__).read_bytes())):
        if isinstance(node, ast.Import):
            imported |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and node.level != 1:
            imported.add("reportgen" if node.level else node.module)
    assert {name.partition(".")[0] for name in imported} <= {"numpy", *sys.stdlib_module_names}
