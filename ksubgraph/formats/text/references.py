"""Characters written as `&#233;` or `&quot;`, as in the names of GML and Pajek files."""

import re
import sys
from html.entities import name2codepoint

_REFERENCE = re.compile(r"&(?:#([0-9]{1,7})|#x([0-9A-Fa-f]{1,6})|(\w+));")
_SURROGATES = range(0xD800, 0xE000)


def unescaped(text: str) -> str:
    """Unlike `html.unescape`, this needs the semicolon, so that `cut&copy` stays as it is."""
    return _REFERENCE.sub(_character, text) if "&" in text else text


def _character(reference: re.Match[str]) -> str:
    decimal, hexadecimal, name = reference.groups()
    code = (
        name2codepoint.get(name, 0) if name else int(decimal or hexadecimal, 10 if decimal else 16)
    )
    return chr(code) if 0 < code <= sys.maxunicode and code not in _SURROGATES else reference[0]
