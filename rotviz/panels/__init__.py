"""The panels that workspaces share: each shows the store's state and turns user actions into edits."""
