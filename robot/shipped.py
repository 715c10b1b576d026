"""Where the files that come with logrobot are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent


def shipped(name: str) -> Path:
    """A top-level file or folder of the project: in the checkout, or as the wheel carries it."""
    if (_PACKAGE / "_shipped").is_dir():
        return _PACKAGE / "_shipped" / name
    return _PACKAGE.parent / name
