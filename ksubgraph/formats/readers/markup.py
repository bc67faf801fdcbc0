"""XML as a stream of elements, with their lines, and without ever expanding an entity."""

import re
from collections.abc import Callable, Mapping
from typing import Any
from xml.parsers import expat

from ksubgraph.core.errors import InputError
from ksubgraph.core.phrases import quoted
from ksubgraph.formats.text.source import Source

START = re.compile(r"\s*<(?:\?xml|!--|!doctype|graphml|html|gexf)", re.IGNORECASE)

Attributes = dict[str, str]
# Given an element's attributes and the state of its parent, returns the element's own state.
Handler = Callable[[Attributes, Any], Any]


class Markup:
    """Calls a handler as each element opens. An element without one has its parent's state.

    Names are compared without their prefix, since writers disagree on namespaces.
    """

    def __init__(self, source: Source) -> None:
        self.source = source
        self._parser = expat.ParserCreate("utf-8")
        self._states: list[Any] = [None]
        self._text: list[str] = []
        self._receiver: Callable[[str], None] | None = None

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber

    def error(self, cause: str) -> InputError:
        return self.source.error(self.line, cause)

    def required(self, attributes: Attributes, name: str, element: str) -> str:
        if name not in attributes:
            raise self.error(f"this {element} has no {name}")
        return attributes[name]

    def read_text(self, receiver: Callable[[str], None]) -> None:
        """Pass on the text of the element that is opening, up to its first child."""
        self._receiver = receiver
        self._parser.CharacterDataHandler = self._text.append

    def parse(self, format: str, handlers: Mapping[str, Handler]) -> None:
        """`format` is the name of the root element, in any letter case."""
        parser, states = self._parser, self._states

        def start_root(tag: str, attributes: Attributes) -> None:
            if (name := tag.rpartition(":")[2]) != format.lower():
                raise self.error(f"this is {quoted(name)} markup, not {format}")
            parser.StartElementHandler = start
            start(tag, attributes)

        def start(tag: str, attributes: Attributes) -> None:
            if self._receiver:
                self._deliver(self._receiver)
            handler = handlers.get(tag) or handlers.get(tag.rpartition(":")[2])
            states.append(handler(attributes, states[-1]) if handler else states[-1])

        def end(_: str) -> None:
            if self._receiver:
                self._deliver(self._receiver)
            states.pop()

        parser.StartElementHandler, parser.EndElementHandler = start_root, end
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity
        # A declaration must come first, so blank lines above it move below it.
        text = re.sub(r"\A(\s+)(<\?xml.*?\?>)", r"\2\1", self.source.text, count=1)
        try:
            parser.Parse(text.encode(errors="replace"), True)
        except expat.ExpatError as error:
            line = min(error.lineno, self.source.last_line)
            hint = ". Is the file cut short?" if line == self.source.last_line else ""
            cause = f"not valid XML: {expat.ErrorString(error.code)}{hint}"
            raise self.source.error(line, cause) from None

    def _deliver(self, receiver: Callable[[str], None]) -> None:
        self._parser.CharacterDataHandler = self._receiver = None
        receiver("".join(self._text))
        self._text.clear()

    def _refuse_entity(self, name: str, *_: Any) -> None:
        raise self.error(f"XML entities such as {quoted(name)} are not expanded: write them out")
