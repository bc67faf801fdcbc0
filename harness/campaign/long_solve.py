"""What `solve` checks before it starts with a checkpoint or a scheduler, and what it then says."""

import hashlib
import os
import shutil
from contextlib import closing
from pathlib import Path

from harness.campaign.observer import Observer
from harness.execution.cluster.connection import connect
from ksubgraph import InputError, Instance
from ksubgraph.core.phrases import counted
from ksubgraph.core.question import Question
from methods.runtime.registry import DEFAULT_METHOD, as_built_in, find_method
from methods.runtime.spec import Spec, parse_spec

METHOD = "sdp-lowrank"


def method_for(option: str, named: Spec | None) -> Spec:
    """The one method whose search can be saved and spread. `option` is the flag that needs it."""
    ours = parse_spec(as_built_in(METHOD))
    if named is None or named.method is find_method(as_built_in(DEFAULT_METHOD)):
        return ours
    if named.method is not ours.method:
        raise InputError(f"{option} works with {METHOD} only, not {named.method.name}")
    if named.root_only:
        raise InputError(f"{option} is for a whole search, and {named.text} stops at the root")
    return named


def check_question(option: str, question: Question) -> None:
    if question.top:
        raise InputError(f"{option} is for one search, and a list of the top subsets takes many")
    if question.groups:
        raise InputError(f"{option} runs {METHOD}, which cannot take groups: leave it out")


def inspect_checkpoint(path: Path, instance: Instance, proving: bool, observer: Observer) -> None:
    """Refuse a file that this run cannot go on from, and make one that is absent."""
    from methods.search.checkpoint import Checkpoint

    with closing(Checkpoint(path, instance)) as checkpoint:
        searches = checkpoint.searches
    usable = [search for search in searches if search.certified or not proving]
    if usable:
        search = max(usable, key=lambda search: search.visited)
        done = counted(search.visited, "node")
        observer.remarked(f"Going on from {path}: {done} searched, {len(search.open):,} open")
    elif searches:
        observer.cautioned(
            f"The search in {path} was made without a proof, so it kept no certificates. For the "
            "proof it starts again, from its best subset. The earlier search stays in the file, "
            "for runs without a proof."
        )


def draft_prefix(checkpoint: Path | None) -> str:
    """Names the folder of an unfinished proof, so that a later run can tell that it was left."""
    if checkpoint is None:
        return ".ksubgraph-"
    return f".ksubgraph-{hashlib.sha256(os.fsencode(checkpoint.resolve())).hexdigest()[:16]}-"


def clear_drafts(checkpoint: Path, own: Path) -> None:
    """Remove those of killed runs. Call it once the checkpoint is known not to be in use."""
    for folder in own.parent.parent.glob(f"{draft_prefix(checkpoint)}*"):
        if folder != own.parent:
            shutil.rmtree(folder, ignore_errors=True)


def inspect_cluster(address: str, observer: Observer) -> str:
    """Refuse a scheduler that cannot be reached, and give its address."""
    with closing(connect(address)) as client:
        threads, reached = sum(client.nthreads().values()), str(client.scheduler.address)
    if reached.startswith("inproc:"):
        raise InputError(
            "the search runs in a process of its own, which cannot reach a cluster inside this "
            'one: make the cluster with protocol="tcp"'
        )
    if threads:
        observer.remarked(f"Sharing the search among {counted(threads, 'thread')} at {reached}")
    else:
        observer.cautioned(f"The cluster at {reached} has no workers yet: the search will wait.")
    return reached
