"""The heads along a sudden expansion, and the eddies in a contraction and in a mitre."""

from tests.docs.flows.sketch import BLUE, RED, Sketch, curved, eased


def draw(language: str) -> str:
    sketch = Sketch(language)
    _expansion(sketch)
    _contraction(sketch)
    _mitre(sketch)
    return sketch.svg(300, "The flow in three fittings", "Течение в трёх местных сопротивлениях")


def _expansion(sketch: Sketch) -> None:
    sketch.label(200, 16, "Sudden expansion", "Внезапное расширение", bold=True)
    sketch.pipe(225, [(20, 20), (130, 20), (130, 46), (390, 46)])
    sketch.streamlines(225, [(26, 15), (126, 15), (290, 39), (382, 39)])
    sketch.eddies(160, 225, 34, 23, 8)
    sketch.piezometer(75, 205, 140, 120)
    sketch.piezometer(320, 179, 112, 98)
    sketch.through(eased([(20, 52), (130, 52), (290, 88), (390, 88)]), ink=RED, width=1.8)
    sketch.through(eased([(20, 140), (130, 140), (290, 112), (390, 112)]), ink=BLUE, width=1.2)
    sketch.dashed((130, 52), (350, 52))
    for x, top, bottom, symbol in ((50, 52, 140, "v1²/(2g)"), (345, 52, 88, "ΔH"), (345, 88, 112, "v2²/(2g)")):
        sketch.dimension((x, top), (x, bottom))
        sketch.label(x + 6, (top + bottom) / 2 + 4, symbol, anchor="start")
    sketch.label(20, 45, "total head", "линия полного напора", "start")
    sketch.label(130, 156, "piezometric head", "пьезометрическая линия", "start")
    sketch.label(68, 156, "h1", anchor="end")
    sketch.label(327, 128, "h2", anchor="start")
    sketch.label(60, 262, "d1, v1")
    sketch.label(340, 288, "d2, v2")
    sketch.label(190, 292, "eddies", "вихревая зона")
    sketch.pointer((180, 281), (163, 260))


def _contraction(sketch: Sketch) -> None:
    sketch.label(555, 16, "Sudden contraction", "Внезапное сужение", bold=True)
    sketch.pipe(72, [(440, 44), (520, 44), (520, 26), (670, 26)])
    sketch.streamlines(72, [(444, 37), (474, 37), (552, 11), (630, 21), (666, 21)])
    sketch.eddies(556, 72, 19, 15, 3.5)
    sketch.eddies(511, 72, 36, 5, 5)
    sketch.label(600, 130, "vena contracta", "сжатое сечение")
    sketch.pointer((585, 119), (552, 75))


def _mitre(sketch: Sketch) -> None:
    sketch.label(555, 160, "Mitre", "Колено", bold=True)
    outer, inner = [(440, 172), (610, 172), (610, 295)], [(440, 222), (560, 222), (560, 295)]
    sketch.water(outer + inner[::-1])
    sketch.wall(outer)
    sketch.wall(inner)
    for y, turn, x in ((182, 540, 604), (197, 535, 594), (212, 535, 584)):
        sketch.arrow([(446, y), *curved((turn, y), (x, y), (x, 255)), (x, 292)])
    sketch.eddy(570, 254, 6, 19, clockwise=True)
    sketch.eddy(601, 181, 5.5, 5.5, clockwise=False)
    sketch.label(530, 256, "the flow leaves|the wall", "отрыв потока|от стенки", "end")
    sketch.pointer((534, 254), (569, 254))
