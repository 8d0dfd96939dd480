"""The instructor's side of the homework: `wlc-teach release` and `wlc-teach grade`."""

from importlib.util import find_spec

__all__: list[str] = []  # the two commands and their files are the interface


def require_nbgrader() -> None:
    """Say which extra to install, before an import can fail with a traceback."""
    if find_spec("nbgrader") is None:
        raise ValueError(
            "this command needs nbgrader. Install the `instructor` extra: "
            'in the checkout, python -m pip install -e ".[instructor]"'
        )
