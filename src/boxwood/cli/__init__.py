"""The `boxwood` command."""
