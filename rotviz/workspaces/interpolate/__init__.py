"""The Interpolate workspace: ways between two poses, the double cover, averaging and drift."""
