"""The Compose workspace: a list of turns and their product."""
