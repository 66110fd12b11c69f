"""The command line. Each command is in the module of its name, which is imported when it runs."""

try:
    from diameter_cli.commands.group import main
except KeyboardInterrupt:  # the handler is among what was being imported
    raise SystemExit(130) from None

__all__ = ["main"]
