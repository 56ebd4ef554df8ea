"""A property that is worked out once, and takes no lock.

Before Python 3.12, the one in functools has a lock for all instances. A child that is forked while another thread holds
it waits for ever.
"""

from typing import TYPE_CHECKING

__all__ = ["cached_property"]

if TYPE_CHECKING:
    from functools import cached_property  # noqa: TID251
else:

    class cached_property:
        """Threads that ask at once may each work the value out. All get the one that was stored first."""

        def __init__(self, function):
            self._function, self.__doc__ = function, function.__doc__

        def __set_name__(self, owner, name):
            self._name = name

        def __get__(self, instance, owner=None):
            return self if instance is None else instance.__dict__.setdefault(self._name, self._function(instance))
