"""Small requests on a line: the depot D is at 0, A at 10 and B at 30, in minutes and in kilometres."""

import evaluator as ev

WHERE = {"D": 0, "A": 10, "B": 30}


def at(clock):
    return f"2030-05-17T{clock}{':00' * (len(clock) < 8)}Z"


def window(start=None, end=None, **soft):
    times = {"startTime": start, "endTime": end, **soft}
    return {key: at(value) if isinstance(value, str) else value for key, value in times.items() if value}


def visit(tag, **fields):
    return {"tags": [tag], "duration": "300s", **fields}


def delivery(tag, label=None, **fields):
    own = {key: fields.pop(key) for key in ("timeWindows", "cost", "visitTypes") if key in fields}
    return {"label": label or tag.lower(), "deliveries": [visit(tag, **own)], **fields}


def pair(label, origin, target, **fields):
    return {"label": label, "pickups": [visit(origin)], "deliveries": [visit(target)], **fields}


def van(label="van", **fields):
    return {"label": label, "startTags": ["D"], "endTags": ["D"], **fields}


def request(shipments=None, vehicles=None, top=None, **fields):
    """By default one van and a delivery to each place: 60 minutes and kilometres of travel, and 10 minutes of work."""
    rows = [
        {
            "durations": [f"{60 * abs(x - y)}s" for y in WHERE.values()],
            "meters": [1000 * abs(x - y) for y in WHERE.values()],
        }
        for x in WHERE.values()
    ]
    model = {
        "globalStartTime": at("08:00"),
        "globalEndTime": at("18:00"),
        "shipments": [delivery("A"), delivery("B")] if shipments is None else shipments,
        "vehicles": vehicles or [van()],
        "durationDistanceMatrixSrcTags": list(WHERE),
        "durationDistanceMatrixDstTags": list(WHERE),
        "durationDistanceMatrices": [{"rows": rows}],
        **fields,
    }
    return {"model": model, **(top or {})}


def judged(data, plan=None, **options):
    return ev.load(data, **options).evaluate({"van": ["a", "b"]} if plan is None else plan)


def kinds(data, plan=None, **options):
    return [each.kind for each in judged(data, plan, **options).violations]
