"""The `gofro` command. Each subcommand imports what it needs only when it runs, so that all start quickly."""
