"""Describing the public surface as plain data. Each release's `surface.json` holds its own."""

import dataclasses
import importlib
import inspect

import typer

from wincore._cli.main import app

PACKAGES = ("wincore", "wincore.generators", "wincore.testing", "wincore_fast", "wincore_reference")


def parameters_of(function):
    """Each parameter as `name KIND`, with ` = default` where it has one."""
    return [
        f"{p.name} {p.kind.name}" + ("" if p.default is p.empty else f" = {_shown(p.default)}")
        for p in inspect.signature(function).parameters.values()
    ]


def python_names():
    """Each public name with its parameters, or with None when it is not a function."""
    names = {}
    for package in map(importlib.import_module, PACKAGES):
        for name in package.__all__:
            value, path = getattr(package, name), f"{package.__name__}.{name}"
            names[path] = parameters_of(value) if inspect.isfunction(value) else None
            if inspect.isclass(value):
                names |= {f"{path}.{member}": found for member, found in _members(value)}
    return names


def flags(command=None, path="wincore"):
    """Each argument and option of each command, with its default."""
    command = command or typer.main.get_command(app)
    found = {}
    for parameter in command.params:
        for word in [*parameter.opts, *parameter.secondary_opts]:
            found[f"{path} {word}"] = str(parameter.default)
    for name, inner in getattr(command, "commands", {}).items():
        found |= flags(inner, f"{path} {name}")
    return found


def _shown(default):
    return "<function>" if inspect.isfunction(default) else repr(default)


def _members(kind):
    for base in kind.__mro__[1:]:
        if issubclass(base, Exception) or base is tuple:
            yield f"is a {base.__name__}", None
    if dataclasses.is_dataclass(kind):
        yield from ((field.name, None) for field in dataclasses.fields(kind))
    for name in vars(kind):
        member = getattr(kind, name, None)
        if not name.startswith("_") or name in ("__init__", "__new__"):
            is_function = inspect.isfunction(member) or inspect.ismethod(member)
            yield name, parameters_of(member) if is_function else None
