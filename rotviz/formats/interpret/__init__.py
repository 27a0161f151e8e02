"""Says what labelled numbers mean, for pasted text, logs and streams alike.

Each of those splits its text its own way and ends in a `Table`. `search.interpret` finds the rotations in it,
`by_label` and then `by_value`, and has `witnesses` and the user's `choices` settle what is in doubt. What is
left of the doubts is stated, or asked as a `question`. The words and units are in resources/vocabulary.toml.
"""
