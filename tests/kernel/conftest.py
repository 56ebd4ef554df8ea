"""Every test of the kernel runs both ways: ``-m python`` or ``-m compiled`` picks one."""

import pytest

from tests.kernel.engines import compiled_core


@pytest.fixture(
    autouse=True,
    scope="module",
    params=[pytest.param(name, marks=getattr(pytest.mark, name)) for name in ("compiled", "python")],
)
def engine(request):
    if request.param == "compiled":
        compiled_core()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("EVALUATOR_ENGINE", request.param)
        yield request.param
