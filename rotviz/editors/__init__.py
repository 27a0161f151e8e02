"""One editor for each representation."""
