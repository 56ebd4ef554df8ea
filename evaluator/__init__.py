"""The referee for vehicle schedules.

Public are the names here, in ``evaluator.output`` and in ``evaluator.testing``. Every other module is internal.
"""

from typing import TYPE_CHECKING

from evaluator.model.release import VERSION as _VERSION

__version__ = _VERSION

if TYPE_CHECKING:
    from evaluator.api import *  # noqa: F403
else:
    # The names load on first use, so that the command is ready for Ctrl-C before it imports numpy.
    def __getattr__(name: str) -> object:
        import evaluator.api as api

        globals().update({each: getattr(api, each) for each in api.__all__}, __all__=api.__all__)
        if name not in globals():
            raise AttributeError(f"module 'evaluator' has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__getattr__("__all__"), "__version__"]
