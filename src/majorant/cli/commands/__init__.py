"""The commands. Each imports its method when it runs, so that --help needs none of them."""
