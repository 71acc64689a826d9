"""What `solve --controller` does beside solving. Importing this imports NumPy."""

import os
from typing import TYPE_CHECKING, Any, NamedTuple

from wincore._analysis.verdicts import Verdict
from wincore._cli.console import Status, count, notice, report
from wincore._cli.outputs import write_output
from wincore._files import synthesis
from wincore._files.sink import write_blocks
from wincore._files.source import load_string
from wincore._model.errors import InputError
from wincore._model.solution import Solution

if TYPE_CHECKING:
    from wincore._files.hoa.controllers import Controller
    from wincore._files.hoa.reader import Specification


class Synthesis(NamedTuple):
    """A controller with the verdict on it, or why there is none."""

    controller: "Controller | None" = None
    verdict: Verdict | None = None
    why_not: str = ""
    error: InputError | None = None
    """Set when the fault is the file's, as opposed to an answer such as `unrealizable`."""

    def deliver(self, path: str, target: str) -> Status:
        """Write the controller of the game at `path`, or report what keeps it from being."""
        if self.error:
            return report(self.error, path)
        if self.verdict is not None and not self.verdict:
            reason = self.verdict.reason
            notice(f"error: {path}: wincore's controller is wrong, please report it: {reason}")
            return Status.WRONG
        if controller := self.controller:
            write_output(target, lambda file: write_blocks(file, [controller.text]))
        elif target == "-":
            notice(f"{path}: {self.summary(target)}")
        return Status.OK

    def summary(self, target: str) -> str:
        """The line that `solve` prints."""
        if not self.controller:
            line = f"no controller is written: {self.why_not}"
            is_stale = target != "-" and os.path.isfile(target)
            return f"{line}; {target} is as it was" if is_stale else line
        checked = ", checked against the specification" if self.verdict else ""
        return f"a controller with {count(self.controller.size, 'state')} is in {target}{checked}"

    def record(self, target: str) -> dict[str, Any]:
        """The keys that `solve --json` gains."""
        if self.controller:
            return {"controller": target, "controller_states": self.controller.size}
        failed = {} if self.verdict is None else {"verified": False}
        return {"controller": None, "no_controller": self.why_not} | failed


def synthesised(
    specification: "Specification | None", solution: Solution, verify: bool
) -> Synthesis:
    """The controller of a solution. One that fails the check is dropped."""
    try:
        if not specification:
            raise InputError(synthesis.NO_SPECIFICATION)
        controller = synthesis.controller_for(specification, solution)
    except InputError as error:
        return Synthesis(why_not=error.cause, error=error)
    if not controller:
        if solution.realizable is None:
            return Synthesis(why_not=f"{solution.solver} leaves the start undecided")
        return Synthesis(why_not="the specification is unrealizable")
    if not verify:
        return Synthesis(controller)
    verdict = synthesis.check_controller(
        specification, load_string(controller.text, "<controller>")
    )
    if not verdict:
        return Synthesis(None, verdict, "the one that was found fails the check")
    return Synthesis(controller, verdict)
