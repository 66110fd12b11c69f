"""The command line. Each command is in the module of its name, which is imported when it runs."""

from diameter_cli.commands.group import main

__all__ = ["main"]
