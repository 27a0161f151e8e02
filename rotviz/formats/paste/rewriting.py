"""Tables of regular-expression rewrites. They compile on first use, which keeps start-up short."""

import re

Rewrites = tuple[tuple[str, str], ...]


def rewritten(text: str, rewrites: Rewrites) -> str:
    for pattern, replacement in rewrites:
        text = re.sub(pattern, replacement, text)
    return text
