"""What runs in one of the server's workers. Importing this loads all that a task needs.

A forked worker inherits those libraries, and a spawned one loads them before its first request.
"""

import importlib
import os
import pkgutil
import sys
import time
from contextlib import suppress
from dataclasses import replace
from functools import cache

import bridgekb
from bridgekb.serve import tasks
from bridgekb.serve.context import Context
from bridgekb.serve.messages import Reply, Request, Settings
from bridgekb.workers import allow_forking

for module in pkgutil.iter_modules(tasks.__path__, f"{tasks.__name__}."):
    importlib.import_module(module.name)
# The validators and the table of units are built on first use.
bridgekb.make_bridge({"name": "Any", "arch": {"span": "9 m", "material": "sandstone"}})


def answer(settings: Settings, message: tuple[str, Request]) -> Reply:
    context, started = _context(settings), time.process_time()
    reply = context.answer(*message)
    return replace(reply, processor_seconds=time.process_time() - started)


@cache
def _context(settings: Settings) -> Context:
    """Made once in each worker."""
    allow_forking()
    if sys.platform != "win32":
        # So that any program which a plugin starts is stopped with the worker.
        with suppress(PermissionError):
            os.setsid()
    return Context(settings)
