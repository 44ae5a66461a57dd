"""What every task is given in its worker, and how a task's errors become replies."""

import importlib
import json
import math
import traceback
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import chain, count
from typing import Any, TypeVar

import bridgekb
from bridgekb.catalog.exchange.saving import ConflictError
from bridgekb.catalog.querying.lookup import UnknownBridgeError, find
from bridgekb.catalog.storing.stores import Stores
from bridgekb.errors import InputError
from bridgekb.model.bridge import Bridge
from bridgekb.model.fields import Table, validated
from bridgekb.report.dossier import Kind
from bridgekb.runtime.job import Job
from bridgekb.runtime.plugins import Plugins
from bridgekb.serve.messages import Reply, Request, Settings
from bridgekb.serve.sliders import adjusted
from bridgekb.serve.workspace import Workspace

T = TypeVar("T", bound=Table)
_STATUSES = {UnknownBridgeError: 404, ConflictError: 409}
_MOST_CHANGES = 200


class Subject(Table):
    """A request about one bridge: a slug, name or alias, or a bridge document. Never a path.

    `changes` are by dotted path. `knobs` are the settings of Try's controls.
    """

    bridge: Any
    changes: dict[str, Any] = {}  # noqa: RUF012 (pydantic copies it)
    knobs: dict[str, str] = {}  # noqa: RUF012


class Context:
    def __init__(self, settings: Settings) -> None:
        self.catalog = bridgekb.Catalog(settings.catalog, settings.plugins_dir)
        self.stores, self.workspace = Stores(self.catalog.path), Workspace(self.catalog.path)
        self._settings = settings
        # The bridges last drawn, ready for the next place of a vehicle.
        self.scenes: dict[str, tuple[Job, Any]] = {}
        # The last document and its bridge, since a slider changes the same one many times.
        self._last: tuple[str, Bridge] | None = None

    @cached_property
    def plugins(self) -> Plugins:
        return bridgekb.load_plugins(self._settings.plugins_dir)

    def answer(self, task: str, request: Request) -> Reply:
        module, _, function = task.partition(".")
        try:
            run = getattr(importlib.import_module(f"bridgekb.serve.tasks.{module}"), function)
            reply: Reply = run(self, self._with_preferences(request))
        except InputError as error:
            return Reply.refusal(_STATUSES.get(type(error), 400), error.problem, error.field)
        except OSError as error:
            return Reply.refusal(500, f"{error.filename or 'A file'}: {error.strerror or error}")
        except Exception as error:
            traceback.print_exc()
            return Reply.refusal(500, f"Something broke: {type(error).__name__}: {error}")
        finally:
            # An open file could hold a lock against another worker's write.
            self.catalog.close()
            self.stores.close()
        return reply

    def _with_preferences(self, request: Request) -> Request:
        chosen = self.workspace.all("preference")
        return replace(
            request, units=chosen.get("units", self._settings.units), code=chosen.get("code")
        )

    def save_new(self, document: dict[str, Any]) -> tuple[str, str]:
        """Store a bridge beside any others of its name. Returns its slug and its revision."""
        usual = bridgekb.make_bridge(document).slug
        slugs = chain([usual], (f"{usual[:90].rstrip('-')}-{n}" for n in count(2)))
        while True:
            slug = next(slugs)
            with suppress(ConflictError):
                revision = self.catalog.save(bridgekb.make_bridge(document | {"slug": slug}))
                # A deleted bridge of the same name may have left its result.
                self.workspace.remove("result", slug)
                return slug, revision

    def document(self, bridge: object) -> dict[str, Any]:
        """`Catalog.get` would also read a file, which no request may name."""
        if isinstance(bridge, dict):
            return bridge
        if not isinstance(bridge, str):
            raise InputError("give a bridge's slug, or a bridge document.", "bridge")
        try:
            return self.catalog.document(bridge[:300])[0]
        except InputError as error:
            raise type(error)(error.problem, error.field or "bridge") from None

    def is_own(self, slug: str) -> bool:
        return find(self.stores, slug).store.own

    def usual_kind(self, bridge: Bridge) -> Kind:
        """Choosing a code must not turn a famous bridge's study into a form to be signed."""
        with suppress(InputError):
            if "slug" in bridge.document and not self.is_own(bridge.slug):
                return bridge.dossier.kind or "study"
        return bridge.dossier.kind or "assessment"

    def bridge(self, subject: Subject) -> Bridge:
        """With its changes."""
        if len(subject.changes) > _MOST_CHANGES:
            raise InputError(f"give at most {_MOST_CHANGES}.", "changes")
        document = self.document(subject.bridge)
        if self._last is None or self._last[0] != repr(document):
            self._last = repr(document), bridgekb.make_bridge(document)
        return adjusted(bridgekb.with_changes(self._last[1], subject.changes), subject.knobs)


def under_code(bridge: Bridge, code: str | None) -> Bridge:
    """The code goes in as a change, which can only be a name: as an argument it could be a file."""
    return bridgekb.with_changes(bridge, {"code": code}) if code else bridge


def read(table: type[T], request: Request) -> T:
    """The request's JSON, as `table`."""
    try:
        given = json.loads(request.body, parse_constant=_no_constant)
    except RecursionError:
        raise InputError("is nested too deeply. Flatten it.", "body") from None
    except ValueError as error:
        raise InputError(f"is not JSON: {error}.", "body") from None
    if not isinstance(given, dict):
        raise InputError("must be a JSON object.", "body")
    return validated(table, given)


def _no_constant(name: str) -> float:
    if name == "NaN":
        raise ValueError("it holds NaN")
    return float(name)


def for_json(node: Any) -> Any:
    """A document as a browser can hold it and send it back: infinity as the word."""
    if isinstance(node, dict):
        return {key: for_json(child) for key, child in node.items()}
    if isinstance(node, list | tuple):
        return [for_json(child) for child in node]
    return str(node) if isinstance(node, float) and not math.isfinite(node) else node
