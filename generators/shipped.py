"""Where the built-in suites, the reference values and the published campaigns are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the folder inside this package; a checkout has it beside it.
_DATASETS = (_PACKAGE if (_PACKAGE / "datasets").is_dir() else _PACKAGE.parent) / "datasets"

SUITES = _DATASETS / "suites"
REFERENCES = _DATASETS / "references"
_PACKED = _PACKAGE / "campaigns"
CAMPAIGNS = _PACKED if _PACKED.is_dir() else _PACKAGE.parent / "docs" / "results"


def published_campaigns() -> dict[str, Path]:
    """The file of each one's packed records, by its name."""
    return {file.parent.name: file for file in sorted(CAMPAIGNS.glob("*/runs.jsonl.gz"))}
