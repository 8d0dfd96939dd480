"""The instructor's side of the homework: `wlc-teach release` and `wlc-teach grade`."""

from importlib.util import find_spec


def require(*modules: str) -> None:
    """Say which extra to install, before an import can fail with a traceback."""
    for module in modules:
        if find_spec(module) is None:
            raise ValueError(
                f"this command needs {module}. Install the `instructor` extra: "
                'in the checkout, pip install ".[instructor]"'
            )
