import os

import pytest

from wincore._pool.kernel_cache import kernels_in
from wincore_fast.compiling import Mode, running

# The tests start hundreds of processes. These spare each from compiling wincore's source again, and
# from starting threads for linear algebra, which together are half of the time of its start.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(scope="session", autouse=True)
def compiled_kernels():
    """Otherwise the clock would choose which code a test runs. Others hold plain Python to it."""
    with running(Mode.COMPILED, unless_set=True):
        yield
    surprises = {k.__qualname__: kinds for k in kernels_in() if (kinds := k.undeclared())}
    assert not surprises, "`wincore cache --build` would miss kernels called with these types"
