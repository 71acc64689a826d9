"""From a specification in HOA to a controller, and checking one.

A `Game` keeps no labels of edges, so these start from the file. What needs decision diagrams is
imported on use, so that its library may be missing.
"""

from typing import TYPE_CHECKING

from wincore._analysis.solving import solve
from wincore._analysis.supervision import supervised
from wincore._analysis.verdicts import Verdict
from wincore._files.formats import require_explored
from wincore._files.hoa.lexing import recognises
from wincore._files.reading import game_of
from wincore._files.sink import Target, write_blocks
from wincore._files.source import Source, Text, load, name_of, reading
from wincore._model.errors import InputError
from wincore._model.game import DeadEnds, Game
from wincore._model.solution import Solution

if TYPE_CHECKING:
    from wincore._files.hoa.controllers import Controller
    from wincore._files.hoa.reader import Specification

NO_SPECIFICATION = "only a specification in HOA has the inputs and outputs that a controller needs"


def write_controller(
    specification: Source, target: Target, *, solver: str = "auto", timeout: float | None = None
) -> Solution:
    """Solve an automaton or arena in HOA, and write the winning strategy as a Mealy machine.

    Returns the solution of the game. Unless that is `realizable`, nothing is written.
    """

    def work(_: object) -> tuple[Solution, "Controller | None"]:
        wanted = _specification(specification)
        solution = solve(wanted.game, solver)
        return solution, controller_for(wanted, solution)

    solution, controller = supervised(work, timeout=timeout)
    if controller:
        write_blocks(target, [controller.text])
    return solution


def verify_controller(
    specification: Source, controller: Source, *, timeout: float | None = None
) -> Verdict:
    """Check that a Mealy machine in HOA answers every input, and that all its runs are accepted.

    Propositions are matched by name. Where the machine leaves a choice, every choice must do.
    """

    def work(_: object) -> Verdict:
        wanted = _specification(specification)
        with reading(name_of(controller)):
            return check_controller(wanted, load(controller))

    return supervised(work, timeout=timeout)


def read_with_specification(
    source: Source, min_parity: bool = False, dead_ends: DeadEnds = "refuse"
) -> tuple[Game, "Specification | None"]:
    """As `read`, and with the specification too if the file is HOA."""
    with reading(name_of(source)):
        if not recognises(text := load(source)):
            return game_of(text, min_parity, dead_ends), None
        from wincore._files.hoa.reader import specification_of

        require_explored(text, dead_ends)
        specification = specification_of(text)
        return specification.game, specification


def _specification(source: Source) -> "Specification":
    _, specification = read_with_specification(source)
    if not specification:
        raise InputError(NO_SPECIFICATION, name_of(source))
    return specification


def holds_machine(text: Text) -> bool:
    """Whether an answer is HOA, perhaps after the verdict that ltlsynt prints."""
    return recognises(text) or bool(text.match(rb"\s*+REALIZABLE\s++HOA:", 0))


def controller_for(specification: "Specification", solution: Solution) -> "Controller | None":
    """The machine of a solution, if the controller wins in it."""
    from wincore._files.hoa.controllers import controller_of

    return controller_of(specification, solution) if solution.realizable else None


def check_controller(specification: "Specification", controller: Text) -> Verdict:
    """The verdict on a machine. Of the specification, the check is given only the text."""
    from wincore._files.controller_check.product import check

    return check(specification.text, controller)
