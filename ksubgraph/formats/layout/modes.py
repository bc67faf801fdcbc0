"""Whether the two ends of a list are of two kinds, so that user 1 is not film 1."""

import re
from collections.abc import Hashable, Sequence

from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.layout.edges import EdgeLayout
from ksubgraph.formats.layout.vocabulary import (
    PERSON,
    ROLES,
    THING,
    entity,
    likely_ends,
    named_ends,
    plain,
)
from ksubgraph.formats.text.cells import Cells

_KONECT_BIPARTITE = re.compile(r"% *bip\b")


def find_modes(
    table: Cells, layout: EdgeLayout, shared: Sequence[Hashable]
) -> tuple[str, str] | None:
    """What to call each side, if its labels must be kept apart. `shared` ones are on both."""
    source, options = table.source, table.source.options
    first, second = (layout.heading.names[end] for end in layout.ends)
    is_named = first != second and first and second and not layout.heading.is_anonymous
    modes = (first, second) if is_named else ("left", "right")
    if options.format == "bipartite" or _KONECT_BIPARTITE.match(source.text):
        return modes
    if not shared or not is_named or options.format == "edgelist":
        return None
    # A number may be given twice, but many names in common are no coincidence.
    left, right = (layout.heading.columns[end] for end in layout.ends)
    if not re.search(r"\d", str(shared[0])) and left.shared_with(right) >= 0.5:
        return None
    if not (verdict := _are_two_kinds(first, second)) and verdict is not None:
        return None
    if options.columns:
        other = options.spell("format", "edgelist" if verdict else "bipartite")
        source.notes.append(
            f"{quoted(shared[0])} under {quoted(first)} and under {quoted(second)} was taken as "
            + (f"two vertices; {other} makes it one" if verdict else f"one vertex; {other} as two")
        )
        return modes if verdict else None
    raise InputError(
        f"{table.at(layout.heading.record)}: is {quoted(shared[0])} under {quoted(first)} the same "
        f"vertex as under {quoted(second)}? If so, pass {options.spell('format', 'edgelist')}, and "
        f"if they are of two kinds, {options.spell('format', 'bipartite')}"
    )


def _are_two_kinds(first: str, second: str) -> bool | None:
    """None if they are ids of things that are not known to be alike or to differ."""
    kinds = [entity(name) for name in (first, second)]
    if named_ends([first, second]) or likely_ends(kinds) or likely_ends([first, second]):
        return False
    people, things = ([bool(word.fullmatch(kind)) for kind in kinds] for word in (PERSON, THING))
    # As in product and related_product, or node and neighbour.
    is_role = {*kinds} & ROLES
    if all(people) or is_role or kinds[0] in kinds[1] or kinds[1] in kinds[0]:
        return False
    if any(people) and any(things):
        return True
    are_ids = all(re.search(r"..id$", plain(name)) for name in (first, second))
    return None if are_ids or all(things) else False
