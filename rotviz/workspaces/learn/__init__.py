"""The Learn workspace: lessons, which are data files of steps with a text, a scene and often a task."""
