"""The workspaces: a folder each, and the table that describes them."""
