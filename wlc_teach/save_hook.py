"""A Jupyter server extension: a saved lesson keeps its still pictures, and none of its widgets.

JupyterLab prefers an output's widget to its picture even when the widget has gone with its kernel,
and then shows only "model not found". So the widget is left out of what is saved.

This file is installed outside the package, as `wlc_teach_save_hook`, so that a server can load it
without NumPy. It must import nothing from the package.
"""

import re
from collections import defaultdict
from typing import Any

VIEW = "application/vnd.jupyter.widget-view+json"
STATE = "application/vnd.jupyter.widget-state+json"
# The outputs of every release are known by these words, and its widgets by these CSS classes.
TWEEZERS = "A simulated molecule"
UPLOAD_BUTTON = "An upload button appears here"
CLASSES = {"wlc-hint", "wlc-tweezers-box"}


def keep_stills(notebook: dict[str, Any]) -> None:
    """Take the course's widgets out of a notebook, in place. Any others stay, with their state."""
    ours, others = set(), set()
    for cell in notebook["cells"]:
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            if VIEW not in data:
                continue
            if _is_ours(output):
                ours.add(data.pop(VIEW).get("model_id"))
            else:
                others.add(data[VIEW].get("model_id"))

    metadata = notebook["metadata"]
    models = metadata.get("widgets", {}).get(STATE, {}).get("state", {})
    for name, model in models.items():  # those of earlier runs have no output any more
        if CLASSES.intersection(model.get("state", {}).get("_dom_classes", [])):
            ours.add(name)
    links = _links(models)
    needless = (_joined_to(ours, links) - _joined_to(others, links)) & models.keys()
    for name in needless:
        del models[name]
    if not models and metadata.get("widgets", {}).keys() == {STATE}:
        del metadata["widgets"]


def _is_ours(output: dict[str, Any]) -> bool:
    words = "".join(output["data"].get("text/plain", ""))
    alt = output.get("metadata", {}).get("image/png", {}).get("alt")
    if alt is None or "image/png" not in output["data"]:
        return words.startswith(UPLOAD_BUTTON)
    return words.startswith(f"{alt} (Drawn at ") or (words == alt and alt.startswith(TWEEZERS))


def _links(models: dict[str, Any]) -> dict[str, set[str]]:
    """For each widget, those that it names or is named by."""
    links = defaultdict(set)
    for name, model in models.items():
        for other in re.findall(r"(?:IPY_MODEL_|'model_id': ')([\w-]+)", repr(model.get("state"))):
            links[name].add(other)
            links[other].add(name)
    return links


def _joined_to(names: set[str], links: dict[str, set[str]]) -> set[str]:
    found, waiting = set(), list(names)
    while waiting:
        name = waiting.pop()
        if name not in found:
            found.add(name)
            waiting += links.get(name, ())
    return found


def before_saving(model: dict[str, Any], **_others: Any) -> None:
    """If this raises, the server logs the error and saves all the same."""
    if model.get("type") == "notebook" and model.get("content"):
        keep_stills(model["content"])


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    # Registered, not configured: the one `pre_save_hook` setting is left to the server's owner.
    server.contents_manager.register_pre_save_hook(before_saving)
