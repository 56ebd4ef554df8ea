"""Seeded small pragmatic problems, and vrp-cli's answers to them."""

import json
import random

NODES = 8


def at(minutes):
    return f"2030-05-17T{8 + minutes // 60:02}:{minutes % 60:02}:00Z"


def generated(seed):
    """A problem and its matrices. Every third has coordinates, and no matrix."""
    rng, by_matrix = random.Random(seed), seed % 3 > 0
    points = [{"lat": 52 + rng.random() / 10, "lng": 13 + rng.random() / 10} for _ in range(NODES)]
    locations = [{"index": index} for index in range(NODES)] if by_matrix else points

    def task(index, demand):
        opens = rng.randrange(180)
        times = {"times": [[at(opens), at(opens + rng.randint(20, 120))]]} if rng.random() < 0.5 else {}
        place = {"location": locations[index], "duration": 60 * rng.randint(1, 10), **times}
        return [{"places": [place], **({"demand": [demand]} if demand else {})}]

    jobs = [{"id": "both", "pickups": task(1, 2), "deliveries": task(2, 2)}]
    for index in range(3, NODES):
        kind = rng.choice(["deliveries", "deliveries", "pickups", "replacements", "services"])
        extra = rng.choice(
            [{}, {}, {"skills": {"allOf": ["lift"]}}, {"group": "g"}, {"compatibility": rng.choice("xy")}]
        )
        jobs.append({"id": f"job{index}", kind: task(index, rng.randint(1, 3) * (kind != "services")), **extra})

    def vehicle(name):
        shift = {"start": {"earliest": at(0), "location": locations[0]}}
        if rng.random() < 0.7:
            shift["end"] = {"latest": at(400), "location": locations[0]}
        if rng.random() < 0.4:
            shift["reloads"] = [{"location": locations[0], "duration": 300}]
        if rng.random() < 0.4:
            shift["breaks"] = [{"time": [at(30), at(150)], "places": [{"duration": 900}]}]
        limits = rng.choice([{}, {"maxDistance": 30000}, {"tourSize": 4}])
        return {
            "typeId": name,
            "vehicleIds": [f"{name}1", f"{name}2"],
            "profile": {"matrix": "car"},
            "costs": {"fixed": rng.randint(0, 30), "distance": 0.002, "time": 0.003},
            "shifts": [shift],
            "capacity": [rng.randint(3, 6)],
            **({"limits": limits} if limits else {}),
            **({"skills": ["lift"]} if name == "lorry" else {}),
        }

    problem = {
        "plan": {"jobs": jobs},
        "fleet": {"vehicles": [vehicle("van"), vehicle("lorry")], "profiles": [{"name": "car"}]},
    }
    spots = [(rng.randrange(40), rng.randrange(40)) for _ in range(NODES)]
    blocks = [abs(x - u) + abs(y - v) for x, y in spots for u, v in spots]
    matrix = {"profile": "car", "travelTimes": [20 * n for n in blocks], "distances": [150 * n for n in blocks]}
    return problem, [matrix] * by_matrix


def solved(seed):
    import vrp_cli

    problem, matrices = generated(seed)
    config = {"termination": {"maxGenerations": 20, "maxTime": 5}, "environment": {"logging": {"enabled": False}}}
    return json.loads(vrp_cli.solve_pragmatic(json.dumps(problem), list(map(json.dumps, matrices)), json.dumps(config)))
