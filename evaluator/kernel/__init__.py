"""The rules, in the part of Python that numba compiles. Read down from ``candidates`` to ``route`` and ``walk``."""
