"""Small changes to a good solution, which land on both sides of its limits."""


def altered(routes, rng, count):
    """The routes themselves, then ``count`` copies with one or two stops moved, swapped, dropped or repeated."""
    yield routes
    for _ in range(count):
        copy = [list(route) for route in routes]
        for change in rng.choices((_move, _shift, _swap, _drop, _repeat), (4, 4, 4, 2, 1), k=rng.choice((1, 1, 2))):
            if any(copy):
                change(copy, rng)
        yield copy


def _pick(routes, rng):
    return rng.choice([(route, at) for route in routes for at in range(len(route))])


def _insert(route, stop, rng):
    route.insert(rng.randint(0, len(route)), stop)


def _move(routes, rng):
    route, at = _pick(routes, rng)
    _insert(rng.choice(routes), route.pop(at), rng)


def _shift(routes, rng):
    route, at = _pick(routes, rng)
    _insert(route, route.pop(at), rng)


def _swap(routes, rng):
    (one, i), (other, j) = _pick(routes, rng), _pick(routes, rng)
    one[i], other[j] = other[j], one[i]


def _drop(routes, rng):
    route, at = _pick(routes, rng)
    del route[at]


def _repeat(routes, rng):
    route, at = _pick(routes, rng)
    _insert(rng.choice(routes), route[at], rng)
