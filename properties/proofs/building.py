"""Checking the proofs with `coqc`, on a copy, and asking Coq what they rest on."""

import re
import shutil
import subprocess
from itertools import dropwhile, takewhile
from pathlib import Path

from properties.proofs.translating import translate
from wincore_fast.checkers import proved

SOURCES = Path(__file__).parent

CHECKERS = Path(proved.__file__).parent
"""The source that this Python imports, wherever it is installed."""

TRANSLATION = "Translated.v"
"""Made from the checkers at each build. In `_CoqProject`, only files that need it follow it."""

CLASSICAL_AXIOMS = frozenset(
    {"Classical_Prop.classic", "ClassicalEpsilon.constructive_indefinite_description"}
)
"""Excluded middle and choice, from the standard library. A proof may assume nothing else."""


class CoqError(Exception):
    """Coq refused a file. The text is Coq's own, and names the file and the line."""


def coq_is_installed() -> bool:
    return shutil.which("coqc") is not None


def project_files() -> list[str]:
    """The files of `_CoqProject`, each after those that it needs."""
    return [word for word in _read(SOURCES / "_CoqProject").split() if word.endswith(".v")]


def labelled_theorems() -> dict[str, str]:
    """Each theorem of Statements.v whose comment ends with a statement's key, and that key."""
    labelled = r"\[([a-z-]+)\] \*\)\n(?:Theorem|Example) (\w+)"
    return {name: key for key, name in re.findall(labelled, _read(SOURCES / "Statements.v"))}


class Build:
    """A copy of the proofs in `folder`, where Coq may write."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        for name in project_files():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            if name != TRANSLATION:
                shutil.copyfile(SOURCES / name, folder / name)

    def check(self) -> None:
        """Check every proof. Raises `CoqError` at the first that fails."""
        for name in takewhile(TRANSLATION.__ne__, project_files()):
            self._coqc(name)
        self.check_again(CHECKERS)

    def check_again(self, checkers: Path) -> None:
        """Translate the checkers in a folder, and check the proofs that depend on them."""
        (self.folder / TRANSLATION).write_text(translate(checkers), encoding="utf-8")
        for name in dropwhile(TRANSLATION.__ne__, project_files()):
            self._coqc(name)

    def ask(self, *sentences: str, module: str = "Question") -> str:
        """Compile these sentences as a module, and return what Coq prints."""
        (self.folder / f"{module}.v").write_text("\n".join(sentences), encoding="utf-8")
        return self._coqc(f"{module}.v")

    def theorems(self) -> set[str]:
        """Everything that Statements.v declares, as Coq sees it."""
        answer = self.ask(
            "Require Import Wincore.Statements.",
            "Set Search Output Name Only.",
            'Remove Search Blacklist "_subterm" "_subproof" "Private_".',
            "Search _ inside Wincore.Statements.",
        )
        return set(answer.split())

    def own_assumptions(self, module: str, theorems: list[str]) -> dict[str, set[str]]:
        """What each assumes beyond `CLASSICAL_AXIOMS`: axioms, admitted proofs, unchecked loops.

        Coq walks all that a theorem uses, so it is asked about each only if the lot has any.
        """
        is_any = bool(self._assumptions(module, theorems))
        return {name: self._assumptions(module, [name]) if is_any else set() for name in theorems}

    def _assumptions(self, module: str, theorems: list[str]) -> set[str]:
        answer = self.ask(
            f"Require Wincore.{module}.",
            "Set Printing Width 1000000.",
            f"Definition all := ({', '.join(f'@Wincore.{module}.{name}' for name in theorems)}).",
            "Print Assumptions all.",
        )
        _, report = re.split(r"^(?:Axioms:|Closed under the global context)$", answer, flags=re.M)
        return set(re.findall(r"^\S+", report, flags=re.M)) - CLASSICAL_AXIOMS

    def _coqc(self, name: str) -> str:
        command = ["coqc", "-q", "-R", ".", "Wincore", name]
        run = subprocess.run(command, cwd=self.folder, capture_output=True, encoding="utf-8")
        if run.returncode:
            raise CoqError(run.stderr.strip() or f"coqc ended with {run.returncode} on {name}")
        return run.stdout


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8")
