"""A drawing of a stand, made from its stand file. The student guides, the hand-outs and the panel all show it."""

from hydrostand_host.drawing.whole import stand_svg

__all__ = ["stand_svg"]
