"""Finding the names of Numba and llvmlite that `compiling/` uses, and running without each.

`find` and `try_without_each` change the libraries and the import system, so each needs a process of
its own. A name is a triple: a module, a class in it or "", and an attribute.
"""

import ast
import builtins
import enum
import gc
import json
import os
import re
import sys
import tempfile
import traceback
import warnings
from collections import defaultdict
from importlib import import_module, machinery
from types import ModuleType

PACKAGE = "wincore_fast.compiling."
LIBRARIES = ("numba", "llvmlite")
DOCUMENTED = ("llvmlite.ir", "numba.extending")
"""The public interfaces for building LLVM code and for extending Numba are left out."""


def full_name(class_):
    return class_.__module__, class_.__name__


def is_theirs(module):
    return str(module).partition(".")[0] in LIBRARIES


class Recorder(ast.NodeTransformer):
    """Rewrites `x.name` as `_used(x, "name", ...).name`, and `getattr` and `hasattr` alike."""

    def __init__(self):
        self.users = defaultdict(set)
        """For each name, our modules that use it."""
        self.unreached = set()
        """The module, the line and the attribute of each access that has not run yet."""
        self.module = None

    def visit_Attribute(self, node):
        self.generic_visit(node)
        node.value = self._recorded(node.value, ast.Constant(node.attr))
        return node

    def visit_Call(self, node):
        self.generic_visit(node)
        if getattr(node.func, "id", None) in ("getattr", "hasattr"):
            node.args[0] = self._recorded(*node.args[:2])
        return node

    def visit_ImportFrom(self, node):
        for alias in node.names if is_theirs(node.module) else ():
            self.users[node.module, "", alias.name].add(self.module)
        return node

    def _recorded(self, owner, name):
        self.unreached.add(place := (self.module, owner.lineno, ast.unparse(name).strip("'")))
        call = ast.Call(ast.Name("_used", ast.Load()), [owner, name, ast.Constant(place)], [])
        return ast.copy_location(call, owner)

    def used(self, owner, name, place):
        self.unreached.discard(place)
        if isinstance(owner, ModuleType):
            if is_theirs(owner.__name__) and hasattr(owner, name):
                self.users[owner.__name__, "", name].add(place[0])
            return owner
        classes = (owner if isinstance(owner, type) else type(owner)).__mro__
        # No class defines an attribute of instances, so that counts for the instance's own class.
        class_ = next((class_ for class_ in classes if name in vars(class_)), classes[0])
        if is_theirs(class_.__module__) and not name.startswith("__"):
            self.users[*full_name(class_), name].add(place[0])
        return owner

    def record_overridden(self, class_):
        added_by_metaclasses = ("__", "_abc", "_is_internal")
        for name in vars(class_):
            if hasattr(class_.__base__, name) and not name.startswith(added_by_metaclasses):
                self.used(class_.__base__, name, (class_.__module__,))


def find():
    """Print the names that we use, and the accesses in the backends' source that never ran.

    The names are recorded while the sample kernel is compiled, since only then is the class behind
    an expression such as `context.cast` known. Each comes with the mode that depends on it.
    """
    recorder, get_code = Recorder(), machinery.SourceFileLoader.get_code
    backends = set()

    def get_recording_code(loader, module):
        if not module.startswith(PACKAGE):
            return get_code(loader, module)
        source, recorder.module = loader.get_source(module), module
        if re.search(r"^ *(from|import) (numba|llvmlite)\b", source, re.MULTILINE):
            backends.add(module)
        tree = ast.fix_missing_locations(recorder.visit(ast.parse(source)))
        return compile(tree, loader.path, "exec")

    builtins.__dict__["_used"] = recorder.used
    machinery.SourceFileLoader.get_code = get_recording_code
    warnings.simplefilter("error")
    from tests.compiling.sample_kernel import is_right, large_game

    game = large_game()
    assert all(is_right(game, mode) for mode in ("auto", "numba", "numba"))
    os.environ.update(NUMBA_BOUNDSCHECK="1", NUMBA_ENABLE_AVX="0", NUMBA_CPU_NAME="")
    import_module("numba.core.config").reload_config()
    assert is_right(game, "auto")
    for module in backends:
        for value in vars(sys.modules[module]).values():
            if isinstance(value, type) and value.__module__ == module:
                recorder.record_overridden(value)
    cases = [
        (name, "numba" if users == {f"{PACKAGE}numba_backend"} else "auto")
        for name, users in sorted(recorder.users.items())
        if not name[0].startswith(DOCUMENTED)
    ]
    print(json.dumps([cases, sorted(at for at in recorder.unreached if at[0] in backends)]))


def classes_from(base):
    yield base
    for class_ in type.__subclasses__(base):
        yield from classes_from(class_)


def remove(module, class_, name):
    """Take a name away from everybody, including the library itself."""
    owner = import_module(module)
    if class_:  # It may have no name in its module.
        owner = next(cls for cls in classes_from(object) if full_name(cls) == (module, class_))
    elif f"{module}.{name}" in sys.modules:
        sys.modules[f"{module}.{name}"] = None
    holders = [base for base in getattr(owner, "__mro__", [owner]) if name in vars(base)]
    for holder in holders:
        if isinstance(holder, enum.EnumType):  # It refuses `delattr`, and has a table of members.
            type.__delattr__(holder, name)
            del holder._member_map_[name]
        else:
            delattr(holder, name)
    assert not hasattr(owner, name)
    if not holders:  # It is an attribute of instances. A property without a getter hides it.
        setattr(owner, name, property())


def try_without_each(cases):
    """For each name, print whether the sample kernel is right without it, and the warnings."""
    import numba
    import numba.np.numpy_support

    from tests.compiling.sample_kernel import is_right, large_game

    game = large_game()
    # Numba sets itself up once here, and not again in each child.
    numba.njit(lambda items: len(items[1:]))(game.owner)
    gc.disable()
    for name, mode in cases:
        with tempfile.TemporaryDirectory() as cache:
            if child := os.fork():
                assert os.waitpid(child, 0)[1] == 0, name
                continue
            try:
                os.environ["NUMBA_CACHE_DIR"] = cache
                remove(*name)
                with warnings.catch_warnings(record=True) as caught:
                    warnings.simplefilter("always")
                    was_right = is_right(game, mode)
                    if mode == "numba":  # This backend loads only what an earlier call has cached.
                        was_right &= is_right(game, mode)
                said = [str(warning.message) for warning in caught]
                print(json.dumps([name, was_right, said]), flush=True)
                os._exit(0)
            except BaseException:
                traceback.print_exc()
                os._exit(1)
