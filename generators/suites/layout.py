"""The keys of a suite file, with their types."""

from typing import Annotated, Any, TypeVar, get_type_hints

from msgspec import Meta, Struct, defstruct, field

from generators.suites.problem import Conditions
from ksubgraph.formats.options import KEYS, ReadOptions

Item = TypeVar("Item")
Several = Annotated[tuple[Item, ...], Meta(min_length=1)]
NumberOrText = int | float | str
Table = dict[str, Any]

VERSION = 1


class SuiteFile(Struct, frozen=True):
    version: int | str = VERSION
    description: str = ""
    methods: Several[str] = ()
    seeds: int | str = 1
    references: str = ""
    time_limit: NumberOrText | None = None
    method_limits: Table = field(default_factory=dict)
    solvers: Table = field(default_factory=dict)
    instances: Several[Table] = ()


class InstanceTable(Conditions, frozen=True):
    """One `[[instances]]` table. `WithReading` adds a key for each field of `ReadOptions`."""

    recipe: str | None = None
    grid: Table = field(default_factory=dict)
    files: Several[str] = ()
    name: str | None = None
    k: Several[NumberOrText] = ()

    @property
    def ks(self) -> list[str]:
        return [part for k in self.k for part in str(k).split(",")]


# A column's place, or a sheet called 2024, needs no quotes.
_AS_WRITTEN = {str | None: str | int, tuple[str, ...] | None: str | list[str | int]}
_READING = {key: kind for key, kind in get_type_hints(ReadOptions).items() if key in KEYS}
WithReading: Any = defstruct(
    "WithReading",
    [(key, _AS_WRITTEN.get(kind, kind), None) for key, kind in _READING.items()],
    bases=(InstanceTable,),
)
