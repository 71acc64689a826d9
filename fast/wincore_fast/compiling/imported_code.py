"""The code of the compiler's own modules, as this process imported it.

A change to one of these modules can change the machine code, so their code is part of the cache's
key. It is recorded at import because an upgrade may replace the files while the process runs.
"""

import sys
from types import CodeType

IMPORTED_CODE: dict[str, CodeType] = {}
"""The code of each module that has called `include_in_cache_key`, by the module's name."""


def include_in_cache_key() -> None:
    """Record the code of the calling module, which `toolchain` must list too."""
    frame = sys._getframe(1)  # noqa: SLF001
    IMPORTED_CODE[frame.f_globals["__name__"]] = frame.f_code
