"""Whether a proof is still the file that was checked when its run was made."""

import hashlib
from pathlib import Path

from harness.results.records import Record
from ksubgraph.proofs.records import DamagedProof, read_records

PROOFS_FOLDER = "proofs"


def proof_hash(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:32]


def proof_loss(record: Record, folder: Path) -> str | None:
    """What has happened to the record's proof, if anything. That of a `solve` is elsewhere."""
    if not (record.verified and record.proof and record.proof.startswith(f"{PROOFS_FOLDER}/")):
        return None
    path = folder / record.proof
    try:
        if not path.is_file():
            return "is gone"
        intact = proof_hash(path) == record.proof_hash if record.proof_hash else _fits(path, record)
    except OSError as error:
        return f"cannot be read: {error.strerror}"
    return None if intact else "is damaged"


def _fits(path: Path, record: Record) -> bool:
    """An older record has no hash. Its proof must be whole, and be of its size and question."""
    try:
        parts = read_records(path)
        header = claim = next(parts, {})
        for part in parts:
            claim = part
    except DamagedProof:
        return False
    stated = {"n": record.n, **record.question.fields()}
    same_instance = all(header.get(name) == value for name, value in stated.items())
    return same_instance and claim.get("record") == "claim"
