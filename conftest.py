import pytest

from wincore._pool.kernel_cache import kernels_in
from wincore_fast.compiling import Mode, running


@pytest.fixture(scope="session", autouse=True)
def compiled_kernels():
    """Otherwise the clock would choose which code a test runs. Others hold plain Python to it."""
    with running(Mode.COMPILED, unless_set=True):
        yield
    surprises = {k.__qualname__: kinds for k in kernels_in() if (kinds := k.undeclared())}
    assert not surprises, "`wincore cache --build` would miss kernels called with these types"
