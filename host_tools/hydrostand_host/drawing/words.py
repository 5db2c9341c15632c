"""The drawing's words and numbers, in English and in Russian."""

from hydrostand_host.stand.fields import BaseElement, Named

_WORDS = {
    "supply": ("supply", "подача воды"),
    "pump": ("pump", "насос"),
    "throttle": ("throttle", "кран"),
    "measuring_tank": ("measuring tank", "мерный бак"),
    "flow_meter": ("flow meter", "расходомер"),
    "control": ("control section", "контрольный участок"),
    "circuit": ("Circuit", "Контур"),
    "tank": ("tank", "бак"),
    "outlet": ("outlet", "насадок"),
    "jet": ("jet", "струя"),
    "outlets": ("The outlets, one in use at a time:", "Отверстия и насадки, работают по одному:"),
    "vessel": ("supply vessel", "ресивер"),
    "quick_valve": ("quick valve", "отсечной кран"),
    "hammer_throttle": ("throttle", "регулирующий кран"),
    "wall": ("wall", "стенка"),
    "litres": ("L", "л"),
    "legend": (
        "Dots are pressure taps. Bores d are in mm. The drawing is not to scale.",
        "Точки — отборы давления. Диаметры d даны в мм. Рисунок не в масштабе.",
    ),
    "legend_with_lengths": (
        "Dots are pressure taps. Bores d and lengths L are in mm. The drawing is not to scale.",
        "Точки — отборы давления. Диаметры d и длины L даны в мм. Рисунок не в масштабе.",
    ),
}


class Words:
    def __init__(self, language: str) -> None:
        self._is_russian = language == "ru"

    def __getitem__(self, key: str) -> str:
        return _WORDS[key][self._is_russian]

    def name(self, named: Named) -> str:
        return (self._is_russian and named.name_ru) or named.name

    def number(self, value: float) -> str:
        return f"{value:.8g}".replace(".", "," if self._is_russian else ".")

    def sizes(self, element: BaseElement) -> list[str]:
        """Such as "d 16 → 39" and "L 3500"."""
        bores = " → ".join(map(self.number, dict.fromkeys(element.bore_mm or ())))
        length = getattr(element, "length_mm", None)
        return ([f"d {bores}"] if bores else []) + ([f"L {self.number(length)}"] if length else [])
