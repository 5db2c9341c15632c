"""The student guides' drawings of the flow. They show the idea, and are not computed flows.

`make pictures` writes them to docs/students/images.
"""

from tests.docs.flows import fittings, friction, hammer, meters, outlets

DRAWINGS = {
    "fittings": fittings.draw,
    "friction": friction.draw,
    "meters": meters.draw,
    "outlets": outlets.draw,
    "hammer": hammer.draw,
}
