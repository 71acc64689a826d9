"""Every public operation on games, solutions and cores, chained, against a plain model.

`plain` is the model, `pairs` holds a public object against it, and the other modules have the
operations. Importing this registers them.
"""

import pytest

pytest.register_assert_rewrite(*(f"{__name__}.{name}" for name in ("answers", "games", "pairs")))

from properties.interface_model import answers, games  # noqa: E402, F401
