"""The Gimbal workspace: three rings, and how they lock."""
