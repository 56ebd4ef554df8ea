"""Whether a file holds a model or a schedule, for finding the cases in a folder."""

from evaluator.formats.detect import MODEL_FORMATS, detect
from evaluator.formats.reading.fields import Fields
from evaluator.formats.reading.source import Source, open_source
from evaluator.model.errors import InputError


def role_of(path: str) -> str:
    """One of "model", "model with routes", "schedule", "unreadable", or "ours" for a report, baseline or manifest."""
    try:
        source = open_source(path, "file")
        top = Fields(source.json if source.is_json else {}, "", [])
        if top.has("cases") or (top.has("version") and top.has("feasible")):
            return "ours"
        kind = detect(source)
        if kind == "ivr":
            return _ivr_role(source)
        if kind == "vroom" and any(vehicle.has("steps") for vehicle in top.objects("vehicles")):
            return "model with routes"
    except InputError:
        return "unreadable"
    return "model" if kind in MODEL_FORMATS else "schedule"


def _ivr_role(source: Source) -> str:
    from evaluator.formats.ivr.document import MESSAGES, read_document, unwrapped  # protobuf takes a while to import

    message, tree, _ = unwrapped(read_document(source, MESSAGES, []))
    model = tree if message == "Model" else tree.get("model", {})
    if not tree.get("modelID") and model.keys() <= {"taskSequence"}:
        return "schedule"
    return "model with routes" if tree.get("routes") or model.get("taskSequence") else "model"
