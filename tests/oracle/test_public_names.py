"""The oracle reaches `wincore` only through its public names, so it checks what users get.

`lint-imports` sees imports alone. This also sees attributes, and the strings given to `mock.patch`
or `import_module`.
"""

import ast
import re

import pytest

from tests.support import ROOT

EXCEPTED = {
    # The mutation tool plants faults in private modules, so its list of targets names them.
    "mutation/__main__.py",
}
PRIVATE = re.compile(r"\bwincore(\.\w+)*\._(?!_)\w+|^_(analysis|cli|files|model|pool)\.\w+")


def private_names(source):
    """The private modules and attributes of `wincore` that a module names, in code or a string."""
    tree, names, imported = ast.parse(source), [], {}
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            names += [prefix + alias.name for alias in node.names]
            imported |= {alias.asname or alias.name: prefix + alias.name for alias in node.names}

    def in_full(node):
        first, dot, rest = ast.unparse(node).partition(".")
        return imported.get(first, first) + dot + rest

    for node in ast.walk(tree):
        match node:
            case ast.Attribute():
                names.append(in_full(node))
            case ast.Constant(value=str(text)):
                names += text.split()
            case ast.Call(args=[owner, ast.Constant(value=str(attribute)), *_]):
                names.append(f"{in_full(owner)}.{attribute}")
    return {found[0] for found in map(PRIVATE.search, names) if found}


def test_the_oracle_names_nothing_private_of_wincore():
    folder = ROOT / "properties"
    found = {
        path.relative_to(folder).as_posix(): names
        for path in folder.rglob("*.py")
        if (names := private_names(path.read_text(encoding="utf-8")))
    }
    assert not {file: names for file, names in found.items() if file not in EXCEPTED}
    assert "mutation/__main__.py" in found


@pytest.mark.parametrize(
    "source",
    [
        "import wincore._model.game",
        "from wincore import _analysis",
        "from wincore.testing._fuzz import campaign",
        "import wincore as w; w._analysis.solving.solve = None",
        "from wincore import testing; mock.patch.object(testing, '_fuzz')",
        "mock.patch('wincore._analysis.verifying.solve')",
        "TARGET = 'wincore._analysis.explaining'",
    ],
)
def test_each_way_to_a_private_module_is_seen(source):
    assert private_names(source)
