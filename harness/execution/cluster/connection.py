"""Reach a Dask scheduler, which is an optional dependency."""

from __future__ import annotations

import logging
from pathlib import Path
from typing import TYPE_CHECKING

from ksubgraph import InputError

if TYPE_CHECKING:
    from distributed import Client

CONNECT_TIMEOUT = 10


def connect(address: str) -> Client:
    """`address` may also be the path of a scheduler file."""
    try:
        from distributed import Client
    except ModuleNotFoundError as error:
        if error.name not in ("dask", "distributed"):
            raise
        raise InputError("--scheduler needs Dask: pip install 'ksubgraph[cluster]'") from None
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("--scheduler needs an address, such as tcp://host:8786")
    # Dask logs, with tracebacks, the failures that are also raised and explained here.
    for name in ("distributed", "distributed.client"):  # it gives the second a level of its own
        logging.getLogger(name).setLevel(logging.CRITICAL)
    is_file = "://" not in address and (address.endswith(".json") or Path(address).is_file())
    if is_file and not Path(address).is_file():
        raise InputError(f"there is no scheduler file {address}")
    where = {"scheduler_file" if is_file else "address": address}
    try:
        return Client(**where, timeout=CONNECT_TIMEOUT, set_as_default=False)
    except Exception as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None


def is_lost(client: Client, error: BaseException) -> bool:
    """Whether the loss of the scheduler is what caused the error."""
    return client.status != "running" or "scheduler-connection-lost" in str(error)
