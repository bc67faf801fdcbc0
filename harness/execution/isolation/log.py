"""A run's output, of which a flood costs neither disk nor memory."""

# The start says how a run was set up, and the end how it stopped. This many bytes of each stay.
KEPT_AT_EACH_END = 512 * 1024


class Log:
    def __init__(self) -> None:
        self._head, self._tail = bytearray(), bytearray()
        self._length = 0

    def add(self, output: bytes) -> None:
        self._length += len(output)
        room = KEPT_AT_EACH_END - len(self._head)
        self._head += output[:room]
        self._tail += output[room:]
        del self._tail[:-KEPT_AT_EACH_END]

    def note(self, text: str) -> None:
        """Add a line of the harness's own."""
        fresh_line = (self._tail or self._head or b"\n").endswith(b"\n")
        self.add(b"" if fresh_line else b"\n")
        self.add(f"[ksubgraph] {text}\n".encode(errors="backslashreplace"))

    def __bytes__(self) -> bytes:
        dropped = self._length - len(self._head) - len(self._tail)
        gap = f"\n[ksubgraph] {dropped:,} bytes left out\n".encode() if dropped else b""
        return bytes(self._head + gap + self._tail)
