"""A question put to bridgekb, and the parts of its answer that the relations compare."""

import copy
import math
import shlex
from dataclasses import dataclass, field, replace

import bridgekb

SUFFIX = ".rating_factor"


@dataclass(frozen=True)
class Question:
    """The content of a bridge file, with the keyword arguments of `bridgekb.analyze`."""

    document: dict
    options: dict = field(default_factory=dict)

    def __getitem__(self, path):
        """The value at a dotted path, or None."""
        node = self.document
        for key in path.split("."):
            if isinstance(node, list):
                node = node[int(key)] if int(key) < len(node) else None
            elif isinstance(node, dict):
                node = node.get(key)
            else:
                return None
        return node

    def edited(self, changes):
        """With new values at these dotted paths. None removes a key."""
        document = copy.deepcopy(self.document)
        for path, value in changes.items():
            *tables, last = path.split(".")
            node = document
            for key in tables:
                node = node[int(key)] if isinstance(node, list) else node.setdefault(key, {})
            if value is None:
                node.pop(last, None)
            else:
                node[int(last) if isinstance(node, list) else last] = value
        return replace(self, document=document)

    def scaled(self, paths, factor):
        """With the numbers or quantities at these paths multiplied."""
        return self.edited({path: times(self[path], factor) for path in paths})

    def appended(self, path, *entries):
        return self.edited({path: [*(self[path] or ()), *entries]})

    def asked(self, **options):
        return replace(self, options=self.options | options)

    def paths(self, *endings):
        """The dotted paths of the plain values whose paths end in any of these ways."""
        return [path for path, _ in leaves(self.document) if path.endswith(endings)]

    def command(self, file):
        """The command that asks this, where the document is saved as `file`."""
        options, words = self.options, ["bridgekb", "analyze", str(file)]
        words += [] if options.get("ranges") else ["--no-ranges"]
        for key, flag in ("methods", "--method"), ("at", "--at"):
            words += [word for value in options.get(key, ()) for word in (flag, str(value))]
        for path, value in options.get("changes", {}).items():
            words += ["--set", f"{path}={value}"]
        for key in "code", "units":
            words += [f"--{key}", options[key]] if key in options else []
        return shlex.join(words)


def leaves(node, path=""):
    if isinstance(node, dict | list):
        for key, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield from leaves(child, f"{path}.{key}" if path else str(key))
    else:
        yield path, node


def number(quantity):
    return float(quantity.split()[0]) if isinstance(quantity, str) else quantity


def times(quantity, factor):
    if isinstance(quantity, str):
        return f"{number(quantity) * factor:.9g} {quantity.split()[1]}"
    return quantity * factor


@dataclass(frozen=True)
class Answer:
    status: str
    rating: float | None = None
    # The rating factor of each vehicle, and the greatest utilisation that each method found.
    vehicles: dict = field(default_factory=dict)
    utilisations: dict = field(default_factory=dict)
    posted_weight: float | None = None
    # What was not checked, where that rules out a pass.
    missing: tuple = ()
    ignored: tuple = ()
    errors: tuple = ()
    governs: str = ""
    # By the path of an assumed value: the sensitivity analysis's rating at each of its bounds.
    at_bounds: dict = field(default_factory=dict)

    def __str__(self):
        rating = "no rating" if self.rating is None else f"rating {self.rating:.4g}"
        notes = [self.governs, *(f"not checked: {what}" for what in self.missing), *self.errors]
        return f"{self.status}, {rating} ({'; '.join(filter(None, notes))})"


def ask(question):
    try:
        bridge = bridgekb.make_bridge(question.document)
        found = bridgekb.analyze(bridge, **{"ranges": False, "working": False} | question.options)
    except Exception as error:
        return Answer("error", errors=(f"{type(error).__name__}: {error}",))
    rated = next((result for result in found.results if result.method == "load-rating"), None)
    values = {key: value.value for key, value in rated.values.items()} if rated else {}
    check = rated and rated.governing
    errors = [f"{r.method}: {r.message}" for r in found.results if r.status == "error"]
    errors += [
        f"{result.method}: {key} is NaN"
        for result in found.results
        for key, value in result.values.items()
        if math.isnan(value.value)
    ]
    return Answer(
        status=found.status,
        rating=values.get("rating_factor"),
        vehicles={k.removesuffix(SUFFIX): v for k, v in values.items() if k.endswith(SUFFIX)},
        utilisations={r.method: r.governing.utilisation for r in found.results if r.governing},
        posted_weight=values.get("posted_weight"),
        missing=tuple(gap.what for gap in found.not_checked if gap.blocks),
        ignored=tuple(found.ignored),
        errors=tuple(errors),
        governs=f"{check.case}: {check.place}" if check else "",
        at_bounds={r.fact.path: (r.at_low, r.at_high) for r in (rated.ranges if rated else ())},
    )
