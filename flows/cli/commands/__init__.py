"""One module a subcommand, each with `run(folder, **options)`."""
