"""What the fuzz tests of the parsers share."""

import os

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st


def examples(count):
    scale = 50 if os.environ.get("HYDROSTAND_SOAK") == "1" else 0.2 if "HYDROSTAND_QUICK" in os.environ else 0.5
    return settings(
        max_examples=round(count * scale),
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )


@st.composite
def damaged(draw, content):
    """`content` with a few stretches overwritten, cut out or put in."""
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(content)))
        patch = draw(st.binary(max_size=4) | st.text('019.,;-e"[]=\n\t ', max_size=4).map(str.encode))
        content = content[:at] + patch + content[at + draw(st.integers(0, 6)) :]
    return content
