"""Settings that are laid over others, and a method that starts as a copy of another."""

from collections.abc import Mapping
from typing import Any

from evornn.errors import UserError
from evornn.fitting.ranges import is_range
from evornn.fitting.validation import bad_value


def merge(base: Any, changes: Any) -> Any:
    """Sections merge key by key. A range, or a section that names another module, replaces the old one."""
    if (
        not (isinstance(base, Mapping) and isinstance(changes, Mapping))
        or is_range(base)
        or is_range(changes)
    ):
        return changes
    if any(key in base and changes.get(key, base[key]) != base[key] for key in ("name", "source", "trainer")):
        return changes
    if ("name" in base and "file" in changes) or ("file" in base and "name" in changes):  # ours, and a user's
        return changes
    return {**base, **{key: merge(base.get(key), value) for key, value in changes.items()}}


def with_likeness(name: str, methods: dict[str, Any], key: str) -> dict[str, Any]:
    """`like` starts a method as a copy of another."""
    method = dict(methods[name])
    if "like" in method:
        model = method.pop("like")
        plain = [other for other, entry in methods.items() if "like" not in entry]
        if model not in plain:
            raise bad_value(f"{key}.like", model, f"it must be one of {', '.join(plain)}")
        method = merge(methods[model], method)
    if not method.keys() & {"trainer", "baseline"}:
        others = ", ".join(other for other in methods if other != name)
        raise UserError(f"{key} names no trainer or baseline. Add one, or did you mean one of {others}?")
    return method


def own_method(reference: str) -> dict[str, Any]:
    """A user's optimiser, with the budget and bounds of random search."""
    return {"like": "random_search", "optimiser": {"file": reference}}
