"""Splits files into tables: one reader for each kind, from a `Source` to a list of `Table`."""
