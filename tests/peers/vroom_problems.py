"""Random VROOM problems. Each has durations and distances for every profile, so VROOM asks no routing server."""

PLACES = 8


def vroom_problem(rng, features):
    epoch = 1_800_000_000 * ("timestamps" in features)

    def on(feature, **fields):
        return fields if feature in features else {}

    def matrix(most):
        return [
            [rng.randint(most // 8, most) * (a != b or "diagonal" in features) for a in range(PLACES)]
            for b in range(PLACES)
        ]

    def windows(count, width):
        starts = sorted(rng.sample(range(0, 6000, 2000), count))
        return [[epoch + at + rng.randint(0, 300), epoch + at + 300 + rng.randint(width // 2, width)] for at in starts]

    def amounts(most):
        return [rng.randint(0, most), rng.randint(0, most)]

    def skills():
        needs = on("skills", skills=rng.sample((1, 2, 3), rng.choice((0, 1, 1, 2))))
        return {**needs, **({"priority": rng.randint(0, 9)} if "priority" in features else {})}

    def task(number):
        return {
            "id": number,
            "location_index": rng.randrange(PLACES),
            "service": rng.randint(0, 300),
            **on("windows", time_windows=windows(rng.choice((1, 1, 2, 3)), 1000)),
            **on("ignored", location=[1000 * number, 500, 1], name="shop", amount=[99]),
            **on("setup", setup=rng.randint(50, 400)),
            **on("types", service_per_type={"Van": rng.randint(0, 600)}, setup_per_type={"bike": rng.randint(0, 500)}),
        }

    def pause(number):
        limit = on("max_load", max_load=[rng.randint(6, 18)] * 2)
        return {"id": number, "service": rng.randint(50, 400), "time_windows": windows(2, 1400), **limit}

    def shift():
        return [epoch + rng.randint(0, 300), epoch + rng.randint(4500, 7000)]

    def vehicle(index):
        ends = {"start_index": rng.randrange(PLACES), "end_index": rng.randrange(PLACES)}
        if "open" in features and index < 2:
            del ends[("start_index", "end_index")[index]]
        costs = {
            **on("fixed", fixed=rng.randint(0, 500)),
            **on("per_hour", per_hour=rng.choice((1000, 2500, 4321))),
            **on("per_km", per_km=rng.choice((7, 130, 333))),
            **on("per_task_hour", per_task_hour=rng.choice((700, 1234, 5000))),
        }
        return {
            "id": index + 1,
            **ends,
            "capacity": [18, 18],
            **({} if "timeless" in features else {"time_window": shift()}),
            "costs": costs,
            **on("skills", skills=rng.sample((1, 2, 3), 2)),
            **on("types", type=("Van", "van", "bike")[index]),
            **on("breaks", breaks=[pause(number + 1) for number in range(index)]),
            **on("profiles", profile=("car", "truck")[index % 2]),
            **on("spellings", profile=("", "Car", "car")[index]),
            **on("speed", speed_factor=(0.7, 1.3, rng.choice((0.83, 1.6, 3)))[index]),
            **on("limits", max_tasks=3, max_travel_time=rng.randint(1200, 2200), max_distance=rng.randint(9000, 20000)),
        }

    step = 0 if "shared_ids" in features else 100
    return {
        "vehicles": [vehicle(index) for index in range(3)],
        "jobs": [{**task(n), "delivery": amounts(9), "pickup": amounts(9), **skills()} for n in range(1, 7)],
        "shipments": [
            {"pickup": task(n + step), "delivery": task(n + 2 * step), "amount": amounts(10), **skills()}
            for n in (1, 2) * ("shipments" in features)
        ],
        "matrices": {
            profile: {"durations": matrix(800), "distances": matrix(8000), **on("cost_matrix", costs=matrix(90))}
            for profile in ["car"] + ["truck"] * ("profiles" in features) + ["Car"] * ("spellings" in features)
        }
        | on("ignored", unused={"durations": [[0]], "distances": [[0]]}),
        **on("ignored", matrix=[[0] * PLACES] * PLACES, meta={"by": "test"}),
    }
