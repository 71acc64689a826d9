"""From the Python of `checkers/proved/` to Coq, in the words of Python.v. This code is trusted.

It lists what it knows and refuses all else. `modules` settles what each global name means, and
`functions` translates the bodies. The Python name `x` becomes `x'`, and the field `f` of the class
`C` becomes `C'f`, so that no name can capture a word of Coq's or of Python.v.
"""

from properties.proofs.translating.modules import translate
from properties.proofs.translating.subset import OutsideSubsetError

__all__ = ["OutsideSubsetError", "translate"]
