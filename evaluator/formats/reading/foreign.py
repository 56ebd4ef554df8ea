"""Recognise another package's objects without importing it."""


def is_foreign(package: str, thing: object, name: str) -> bool:
    """Whether ``thing`` is of that package's class ``name``. Protobuf's classes may have no module."""
    return any(kind.__name__ == name and (kind.__module__ or "").startswith(package) for kind in type(thing).__mro__)
