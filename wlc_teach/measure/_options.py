"""Name an option in a message, for readers in the shell and in Python alike."""

import re


def option(name: str, value: str | bool | None = None) -> str:
    """For example: --residuals extension (residuals="extension" in Python)."""
    flag = "--" + name.replace("_", "-")
    if isinstance(value, str):
        return f'{flag} {value} ({name}="{value}" in Python)'
    return f"{flag} ({name}={value or ''} in Python)"


def for_shell(message: str) -> str:
    """The message without the Python spellings that `option` put in."""
    return re.sub(r" \(\w+=\S* in Python\)", "", message)
