"""Seeded cases: an element with its readings, all in integers. A hand reading is [value, limit]."""

import math
import os
import random

from tests.firmware.core.working import PER_UNIT

KINDS = ("fitting", "pipe", "outlet", "meter", "hammer")
OUTLETS = ("orifice", "cylinder", "reentrant", "converging", "diverging", "conoidal")
WIDENING, NARROWING = ("expansion", "diffuser"), ("contraction", "confuser")
FITTINGS = (*WIDENING, *NARROWING, "mitre", "bend", "entrance", "exit", "valve", "other")
SOAK = 50 if os.environ.get("HYDROSTAND_SOAK") == "1" else 1
TWO_G = 19.62


def millionths(keys):
    if isinstance(keys, dict):
        return {key: millionths(item) for key, item in keys.items()}
    if isinstance(keys, list):
        return [millionths(item) for item in keys]
    return keys if isinstance(keys, str) else round(keys * 10**6)


ACCURACY = millionths(
    {"head_mm": 0.5, "flow_pct": 2, "bore_mm": 0.1, "temperature_c": 0.5, "length_mm": 1}
    | {"reach_mm": 2, "reading_pct": 1, "tank_pct": 0.5, "stopwatch_s": 0.2}
)


# The accuracy limits that the first release did not have.
NEWER_LIMITS = millionths(
    {"tap_pct": 1.5, "friction_pct": 15, "modulus_pct": 5, "restraint_pct": 15, "wander_pct": 2}
    | {"bow_pct": 0.25, "drift_pa_h": 10, "meter_pct_k": 0.15, "adc_pct": 2.4}
)


def reading(value, limit=0):
    return [round(value * PER_UNIT), round(abs(limit) * PER_UNIT)]


def by_hand(element, flow, heads, keyed=None, celsius=20):
    """From SI numbers, and an element in the stand file's units."""
    return {
        "element": millionths({"name": "m", **element}),
        "accuracy": ACCURACY,
        "flow": None if flow is None else reading(flow, flow * 0.02),
        "T": None if celsius is None else reading(celsius, 0.5),
        "heads": {taps: reading(head, 0.0005) for taps, head in heads.items()},
        "keyed": {name: reading(value, value * 0.01) for name, value in (keyed or {}).items()},
    }


def area(bore_mm):
    return math.pi * bore_mm**2 / 4e6


class Draw(random.Random):
    """Draws values from the whole stated range, or with `in_lab` from the range that sensors can resolve."""

    def __init__(self, seed, in_lab=False):
        super().__init__(seed)
        self._bores, self._speeds = ((10, 80), (0.5, 5)) if in_lab else ((1, 2000), (1.01e-4, 99))

    def spread(self, low, high):
        return math.exp(self.uniform(math.log(low), math.log(high)))

    def maybe(self, **keys):
        return {key: value for key, value in keys.items() if self.random() < 0.6}

    def _line(self, widest=1):
        """A narrow and a wide bore in mm, a flow, and its velocity head in the narrow one."""
        widening = self.uniform(1.1, widest) if widest > 1 else 1
        narrow = self.spread(self._bores[0], self._bores[1] / widening)
        v = self.spread(self._speeds[0] * widening**2, max(self._speeds[1], self._speeds[0] * widening**2))
        return narrow, narrow * widening, v * area(narrow), v * v / TWO_G

    def _drop(self, up, down, level, drop):
        return {f"{up}-{down}": drop} if self.random() < 0.3 else {up: level, down: level - drop}

    def fitting(self):
        shape = self.choice(FITTINGS)
        narrow, wide, flow, head = self._line(3 if shape in WIDENING + NARROWING else 1)
        bores = [narrow, wide] if shape in WIDENING else [wide, narrow] if shape in NARROWING else [narrow]
        element = {"kind": "fitting", "shape": shape, "taps": ["a", "b"], "bore_mm": bores}
        element |= self.maybe(
            angle_deg=self.uniform(1, 90 if shape == "diffuser" else 180),
            radius_mm=narrow * self.uniform(1, 8),
            roughness_mm=min(narrow * self.spread(1e-5, 0.45), 20),
        )
        if self.random() < 0.2:
            element["reference"] = self.spread(0.01, 1e5)
        heads = self._drop("a", "b", self.uniform(0.1, 20), head * self.spread(0.05, 100) * self.choice((1, 1, 1, -1)))
        friction = self.choice(("none", "straight", "control", "shared tap"))
        if friction == "straight":
            element["straight_mm"] = [self.choice((0, self.spread(10, 1e5))) for _ in range(2)]
        elif friction == "shared tap" and "b" in heads:
            element["control_taps"] = ["b", "c"]
            heads["c"] = heads["b"] - head * self.random()
        elif friction != "none":
            element["control_taps"] = ["c", "d"]
            heads |= self._drop("c", "d", 1, head * self.random())
        return by_hand(element, flow, heads, celsius=self.uniform(0, 80))

    def pipe(self):
        bore, _, flow, head = self._line()
        length = bore * self.spread(20, 5000)
        element = {"kind": "pipe", "taps": ["a", "b"], "bore_mm": [bore], "length_mm": length}
        element |= self.maybe(roughness_mm=min(bore * self.spread(1e-5, 0.45), 20))
        heads = self._drop("a", "b", 1, self.spread(0.008, 1) * length / bore * head)
        return by_hand(element, flow, heads, celsius=self.uniform(0, 80))

    def outlet(self):
        bore, head, axis, drop = (
            self.spread(*self._bores),
            self.spread(0.2, 20),
            self.uniform(-2, 2),
            self.spread(0.1, 2),
        )
        element = {"kind": "outlet", "shape": self.choice(OUTLETS), "taps": ["a"], "bore_mm": [bore]}
        element |= {"axis_mm": axis * 1000, "drop_mm": drop * 1000, "tank_area_cm2": self.spread(1, 1e6)}
        element |= self.maybe(length_mm=bore * self.uniform(2, 6)) | self.choice(({}, {}, {"reference": 0.7}))
        flow = self.uniform(0.4, 1) * area(bore) * math.sqrt(TWO_G * head)
        keyed = self.maybe(x=2 * self.uniform(0.4, 0.99) * math.sqrt(drop * head))
        case = by_hand(element, flow, {"a": head + axis}, keyed, self.uniform(0, 80))
        if self.random() < 0.3:
            count, period_ms = self.randint(6, 24), self.choice((500, 4000))
            levels = [axis + head * (1 - 0.4 * step / count) ** 2 + self.gauss(0, 5e-4) for step in range(count)]
            case["series"] = [[step * period_ms, reading(level, 0.0005)] for step, level in enumerate(levels)]
        return case

    def meter(self):
        throat, pipe, flow, head = self._line(4)
        shape, shown = self.choice(("venturi", "orifice_plate", "indicator", "counter")), flow * self.uniform(0.8, 1.2)
        element, heads, keyed = {"kind": "meter", "shape": shape}, {}, {}
        if shape == "indicator":
            keyed["flow:m"] = shown
        elif shape == "counter":
            keyed["volume:m"] = shown * 40
        else:
            element |= {"taps": ["a", "b"], "bore_mm": [pipe, throat]}
            element |= {"mu": self.uniform(0.1, 1.5), "alpha": self.uniform(1, 2)}
            heads = self._drop("a", "b", 2, head * self.uniform(1, 3))
        return by_hand(element, flow, heads, keyed, self.uniform(0, 80)) | {"time": reading(40, 0.2)}

    def hammer(self):
        bore, _, flow, _ = self._line()
        element = {"kind": "hammer", "taps": ["a"], "bore_mm": [bore], "wall_mm": self.spread(0.1, 200)}
        element |= {"length_mm": self.spread(1, 1e7), "wall_modulus_gpa": self.spread(0.001, 1000)}
        element |= self.maybe(sound_speed_m_s=self.uniform(100, 2000))
        return by_hand(element, flow, {}, {"dp": self.spread(1e5, 2e6) * flow / area(bore)}, self.uniform(0, 80))

    def on_sensors(self, case):
        """The same run as a board would log it, with a calibration that is there in part."""
        sensors = [
            millionths({"taps": taps.split("-"), "offset_pa": self.uniform(20, 100), "gain_pct": self.uniform(0.1, 1)})
            for taps in case["heads"]
        ]
        means = [self._centipascals(head) for head in case["heads"].values()]
        for index, sensor in enumerate(sensors):
            if len(sensor["taps"]) == 2 and self.random() < 0.5:  # plumbed the other way round
                sensor["taps"].reverse()
                means[index] *= -1
        stand = {"name": "s", "accuracy": ACCURACY, "elements": [case["element"]], "sensors": sensors, "counters": []}
        stand["thermistor"] = millionths({"accuracy_c": 2})
        stand |= millionths(self.maybe(zero_level_mm=400))
        taps, control = case["element"].get("taps", []), case["element"].get("control_taps", [])
        measured = {
            "flags": 0,
            "ms": self.randint(8000, 60_000),
            "mC": min(max(case["T"][0] * 1000 // PER_UNIT, 1000), 79_000),
            "sensors": [[mean, self.randint(10, 300), 0] for mean in means],
            "scatter": {"\t".join(signal): self.randint(10, 300) for signal in (taps, control, taps + control)},
            "keyed": {name: value * 10**6 // PER_UNIT for name, (value, _) in case["keyed"].items()},
            "calibration": self._calibration(sensors),
        }
        if "series" in case:
            levels = [self._centipascals(level) for _, level in case["series"]]
            measured["series"] = [0, case["series"][1][0], [*levels[:2], None, *levels[3:]]]
        self._add_flow(stand, measured, case["flow"][0] / PER_UNIT)
        if "series" not in case and self.random() < 0.6:
            self._modernise(stand, measured)
        return {"element": case["element"], "stand": stand, "measured": measured}

    def _modernise(self, stand, measured):
        stand["accuracy"], calibration = ACCURACY | NEWER_LIMITS, measured["calibration"]
        measured["zero_s"] = round(self.spread(10, 50_000))
        for sensor in stand["sensors"]:
            sensor["range_kpa"] = millionths([self.choice((0, -100)), 250])
        for gain in calibration.get("gain", ()):
            if gain and self.random() < 0.8:
                gain.append(self.randint(1000, 100_000))
        for point in calibration.get("meter", ()):
            if self.random() < 0.8:
                point.append(self.randint(5000, 40_000))

    def _centipascals(self, head):
        return head[0] * 979_000 // PER_UNIT

    def _calibration(self, sensors):
        def zero(sensor):
            return [(391_600 if len(sensor["taps"]) == 1 else 0) + self.randint(-2000, 2000), self.randint(20, 400)]

        def gain(sensor):
            return [self.randint(997_000, 1_003_000), self.randint(50, 900)] if len(sensor["taps"]) == 1 else None

        return self.maybe(
            zero=[zero(sensor) if self.random() < 0.9 else None for sensor in sensors],
            gain=[gain(sensor) for sensor in sensors],
            thermistor=self.randint(-900, 900),
        )

    def _add_flow(self, stand, measured, flow):
        ms = measured["ms"]
        if self.random() < 0.3 or "volume:m" in measured["keyed"]:
            measured["tank"] = round(flow * ms * 1000)
            return
        pulses = self.randint(30, 3000)
        per_litre = pulses / (flow * ms)
        stand["flow_meter"] = millionths({"pulses_per_litre": per_litre, "accuracy_pct": 10})
        measured["pulses"] = [pulses, ms, self.randint(2, 60)]
        if self.random() < 0.8:
            # Equal times, as when each fill is timed for a minute, must not tie the points together.
            counts = sorted({round(pulses * 60_000 / ms * self.spread(0.6, 1.6)) for _ in range(self.randint(1, 4))})
            measured["calibration"]["meter"] = [
                [count, 60_000, 20, round(count / per_litre * self.uniform(990, 1010)), 60_000] for count in counts
            ]

    def surge(self):
        """A damped square wave on the hammer preset's transducer; now and then slow, clipped or absent."""
        element = {"kind": "hammer", "taps": ["a"], "bore_mm": [53], "wall_mm": 3.5, "length_mm": 33500}
        case = self.on_sensors(by_hand(element | {"wall_modulus_gpa": 196.2}, 6e-4, {}))
        del case["measured"]["sensors"]
        transducer = {"taps": ["a"], "range_kpa": [-100, 1500], "signal_v": [0.25, 2.25], "gain_pct": 1}
        case["stand"]["sensors"], case["stand"]["accuracy"] = [millionths(transducer)], ACCURACY
        case["measured"]["calibration"] = {}
        case["measured"]["trace"] = {"sensor": 0, "period_us": 500, "late": 0}
        rise, closure, phase = self.choice((0, 300, 400, 900, 2500)), self.choice((2, 30, 200)), self.randint(85, 110)

        def wave(at):
            shut = [min(max((at - 200 - trip * phase) / closure, 0), 1) for trip in range(9)]
            return shut[0] + sum(1.9 * (-1) ** trip * 0.9 ** (trip - 1) * shut[trip] for trip in range(1, 9))

        return case | {
            "trace": [min(max(round(900 + rise * wave(at) + self.gauss(0, 3)), 0), 3100) for at in range(1000)]
        }


def hand_cases(kind, count):
    draw = Draw(kind)
    return [getattr(draw, kind)() | draw.maybe(accuracy=ACCURACY | NEWER_LIMITS) for _ in range(count * SOAK)]


def sensor_cases(kind, count):
    draw = Draw(kind, in_lab=True)
    return [draw.on_sensors(getattr(draw, kind)()) for _ in range(count * SOAK)]
