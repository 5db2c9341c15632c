"""The textbook formulas in floating point, with GTC carrying the uncertainty. No formula is the core's."""

import math
from functools import cache
from itertools import pairwise

import GTC
from fluids.friction import Clamond
from GTC import log10, sqrt, ureal
from numpy import interp
from scipy import stats

from hydrostand.core.fixed import ONE
from hydrostand.core.value import Value, ratio
from hydrostand.core.water import Water
from tests.firmware.core.working import PER_UNIT

G = 9.81
PROPERTIES = ("density", "viscosity", "vapour", "sound")
OUTLETS = {
    "orifice": (0.62, 0.97, 0.64),
    "cylinder": (0.82, 0.82, 1),
    "reentrant": (0.707, 0.707, 1),
    "converging": (0.946, None, None),
    "diverging": (0.5, 0.5, 1),
    "conoidal": (0.975, 0.975, 1),
}


def within(value, limit):
    return ureal(value, abs(limit) / math.sqrt(3))


def plain(keys):
    if isinstance(keys, dict):
        return {key: plain(item) for key, item in keys.items()}
    if isinstance(keys, list):
        return [plain(item) for item in keys]
    return keys if isinstance(keys, str) else keys / 10**6


def core_water(celsius):
    water = Water(Value(round(celsius * ONE)))
    fluidity = water.reynolds(ratio(1), ratio(1)).raw / ONE
    values = (water.density.raw / ONE, 1 / fluidity, water.vapour_pressure().raw / ONE, water.sound_speed().raw / ONE)
    return dict(zip(PROPERTIES, values, strict=True))


class Inputs:
    is_old = False  # a run of the first release

    def share(self, key):
        return within(1, self.accuracy.get(key, 0) / 100)

    def tap_errors(self, taps, speeds):
        return {
            tap: (self.share("tap_pct") - 1) * GTC.value(speed) ** 2 / (2 * G)
            for tap, speed in zip(taps, speeds, strict=True)
        }

    def against_book(self, measured, book, spread_pct):
        if book is None or self.is_old:
            return {"reference": book}
        book = GTC.value(book)
        return {"reference": ureal(book, book * spread_pct / 200), "deviation_pct": 100 * (measured / book - 1)}

    def set_water(self, celsius):
        """Water's curves count as inputs, or a small difference would magnify their fit. test_water.py checks them."""
        low, high = max(celsius.x - 1e-4, 0), min(celsius.x + 1e-4, 80)
        below, above = core_water(low), core_water(high)
        for key, value in core_water(celsius.x).items():
            setattr(self, key, value + (above[key] - below[key]) / (high - low) * (celsius - celsius.x))

    def length(self, mm):
        return within(mm, self.accuracy["length_mm"]) / 1000

    def bores(self, element):
        sizes = {mm: within(mm, self.accuracy["bore_mm"]) / 1000 for mm in element["bore_mm"]}
        return sizes[element["bore_mm"][0]], sizes[element["bore_mm"][-1]]


class ByHand(Inputs):
    def __init__(self, case):
        def value(reading):
            return reading and within(reading[0] / PER_UNIT, reading[1] / PER_UNIT)

        self.accuracy, self.flow, self.time = plain(case["accuracy"]), value(case["flow"]), value(case.get("time"))
        self.set_water(value(case["T"]))
        self._counts = case["heads"]
        self.heads = {taps: value(head) for taps, head in case["heads"].items()}
        self.keyed = {name: value(reading) for name, reading in case["keyed"].items()}
        self.series = None
        if "series" in case:
            scale = value([0, case["series"][0][1][1]])
            self.series = [(ms / 1000, level / PER_UNIT + scale) for ms, (level, _) in case["series"]]

    def head(self, tap):
        return self.heads.get(tap)

    def drop(self, up, down, *less):
        drop = self.heads.get(f"{up}-{down}")
        if drop is None:
            # Subtracted as integers: floats would lose a tiny drop between two high heads.
            high, low = self._counts[up][0], self._counts[down][0]
            drop = (high - low) / PER_UNIT + (self.heads[up] - high / PER_UNIT) - (self.heads[down] - low / PER_UNIT)
        return drop - self.drop(*less) if less else drop


class BySensors(Inputs):
    """Every error of every instrument is an input of its own."""

    def __init__(self, case):
        self.stand, self.measured = stand, measured = plain(case["stand"]), case["measured"]
        self.accuracy, self.calibration = stand["accuracy"], measured["calibration"]
        offset = self.calibration.get("thermistor")
        self.is_old = "bow_pct" not in self.accuracy
        nominal = stand["thermistor"]["accuracy_c"] + self.accuracy.get("adc_pct", 0) / 2
        limit = nominal if offset is None else self.accuracy["temperature_c"]
        self.set_water(within((measured["mC"] + (offset or 0)) / 1000, limit))
        self._tank = within(1, self.accuracy["tank_pct"] / 100)
        self.time = self._stopwatch(measured["ms"]) if "tank" in measured else None
        self.flow = measured["tank"] / 1e6 * self._tank / self.time if "tank" in measured else self._metered()
        self.keyed = {
            name: within(
                n / 1e6, self.accuracy["reach_mm"] / 1000 if name == "x" else n / 1e8 * self.accuracy["reading_pct"]
            )
            for name, n in measured["keyed"].items()
        }
        self._shared_scale, self._level = within(0, 1), self._zero_level()
        self._converters = [self._converter(index, sensor) for index, sensor in enumerate(stand["sensors"])]
        self._pascals = {
            tuple(sensor["taps"]): convert(mean)
            for sensor, convert, (mean, _, _) in zip(
                stand["sensors"], self._converters, measured["sensors"], strict=True
            )
        }
        self.series = None
        if "series" in measured:
            index, period_ms, means = measured["series"]
            self.series = [
                (step * period_ms / 1000, self._converters[index](mean) / (self.density * G))
                for step, mean in enumerate(means)
                if mean is not None
            ]

    def _stopwatch(self, ms):
        return within(ms / 1000, self.accuracy["stopwatch_s"]) - within(0, self.accuracy["stopwatch_s"])

    def _metered(self):
        def hertz(timed):
            return timed[0] * 1000 / within(timed[1], timed[2] / 2)

        meter, now = self.stand["flow_meter"], hertz(self.measured["pulses"])
        nominal = within(1, meter["accuracy_pct"] / 100)
        points = [(hertz(point), point[3] / 1e6 * self._tank, point[4]) for point in self.calibration.get("meter", [])]
        curve = [(f.x, f * self._stopwatch(ms) / volume) for f, volume, ms in points]
        if not curve:
            return now / (meter["pulses_per_litre"] * 1000) * nominal
        kelvins = [abs(p[5] - self.measured["mC"]) / 1000 if p[5:] else 5 for p in self.calibration["meter"]]

        def warmed(*used):
            return within(1, self.accuracy.get("meter_pct_k", 0) / 100 * max(kelvins[index] for index in used))

        for index, ((f1, k1), (f2, k2)) in enumerate(pairwise(curve)):
            if f1 <= now.x < f2:
                share = (now.x - f1) / (f2 - f1)
                factor = k1 + (k2 - k1) * share + within(0, (k2.x - k1.x) * share * (1 - share))
                return now / (factor * warmed(index, index + 1))
        end = 0 if now.x < curve[0][0] else -1
        f, k = curve[end]
        return now / (k * within(1, 0.005) * warmed(end)) * (nominal if abs(now.x / f - 1) > 0.15 else 1)

    def _zero_level(self):
        if "zero_level_mm" in self.stand:
            return within(self.stand["zero_level_mm"], self.accuracy["head_mm"]) / 1000 * self.density * G
        zeros = zip(self.stand["sensors"], self.calibration.get("zero", []), strict=False)
        gauges = [(zero[0] / 100, sensor) for sensor, zero in zeros if zero and len(sensor["taps"]) == 1]
        limits = [sensor["offset_pa"] + abs(zero) * sensor["gain_pct"] / 100 for zero, sensor in gauges]
        return within(sum(zero for zero, _ in gauges) / len(gauges), max(limits)) if gauges else 0

    def _converter(self, index, sensor):
        zero, gain = (self.calibration[key][index] if key in self.calibration else None for key in ("zero", "gain"))
        nominal = sensor["gain_pct"] / 100
        factor = ureal(*gain[:2]) / 1e6 + self._shared_scale * nominal if gain else within(1, nominal)
        origin = ureal(*zero) / 100 if zero else within(0, sensor["offset_pa"])
        level = self._level if zero and len(sensor["taps"]) == 1 else 0
        if self.is_old or not zero:
            return lambda mean: (mean / 100 - origin) * factor + level
        drift = within(0, min(self.accuracy["drift_pa_h"] * self.measured["zero_s"] / 3600, sensor["offset_pa"]))
        low, high = (1000 * end for end in sensor["range_kpa"])

        def bow(pascals):
            """Makers state it from the best straight line. Measured from the chord, it is twice as large."""
            return 8 * (pascals - low) * (high - pascals) / (high - low)

        slope, size = (bow(gain[2] + 1) - bow(gain[2] - 1)) / 2 if gain and gain[2:] else 0, self.share("bow_pct") - 1

        def convert(mean):
            left = bow(mean / 100) - bow(origin.x) - slope * (mean / 100 - origin.x)
            return (mean / 100 - origin) * factor + level + drift + size * left

        return convert

    def _metres(self, pascals, scatter):
        return (pascals + ureal(0, scatter / 100)) / (self.density * G)

    def _difference(self, up, down, *less):
        if less:
            return self._difference(up, down) - self._difference(*less)
        if (up,) in self._pascals:
            return self._pascals[up,] - self._pascals[down,]
        return self._pascals[up, down] if (up, down) in self._pascals else -self._pascals[down, up]

    def head(self, tap):
        if (tap,) not in self._pascals:
            return None
        return self._metres(self._pascals[tap,], self.measured["sensors"][list(self._pascals).index((tap,))][1])

    def drop(self, *taps):
        return self._metres(self._difference(*taps), self.measured["scatter"]["\t".join(taps)])


def area(bore):
    return math.pi * bore**2 / 4


def darcy(reynolds, relative):
    if reynolds.x < 2300:
        return 64 / reynolds
    x = Clamond(reynolds.x, GTC.value(relative)) ** -0.5
    for _ in range(12):  # x is already the root; the iterations make the derivatives converge
        x = -2 * log10(relative / 3.7 + 2.51 * x / reynolds)
    return 1 / x**2


def handbook_spread(element):
    shape, angle = element["shape"], element.get("angle_deg", 90)
    if "reference" not in element and shape == "bend":
        bores = element.get("radius_mm", 0) / element["bore_mm"][0]
        return 50 if angle >= 10 and 1 <= bores <= (5 if angle > 150 else 10) else 75
    if "reference" not in element and shape == "confuser" and angle < 30:
        return 100
    return {"valve": 25, "exit": 25, "bend": 40, "mitre": 40, "entrance": 40, "other": 40}.get(shape, 50)


def handbook_loss(element, reynolds, is_old):
    shape, angle, d = element["shape"], element.get("angle_deg"), min(element["bore_mm"])
    n = (max(element["bore_mm"]) / d) ** 2
    if "reference" in element:
        return element["reference"]
    if shape in ("diffuser", "confuser") and angle:
        alpha = math.radians(angle)
        wall = darcy(reynolds, element.get("roughness_mm", 0) / d) / (8 * math.sin(alpha / 2)) * (1 - 1 / n**2)
        if shape == "diffuser":
            return wall + math.sin(alpha) * (1 - 1 / n) ** 2
        separation = float(interp(angle, (0, 10, 30, 60, 180), (0.3, 0.17, 0.095, 0.1, 0.41))) * (1 - 1 / n) ** 0.75
        return wall if is_old else wall + separation
    sine = math.sin(math.radians(angle or 90) / 2)
    if shape == "bend" and "radius_mm" in element:
        bores, factor = element["radius_mm"] / d, darcy(reynolds, element.get("roughness_mm", 0) / d)
        turn = (0.115 * sine + (min(sine, 0.83) / bores) ** 2 / 4) * (1 + 56 * factor)
        return 0.05 + 0.2 / bores if is_old else turn + factor * math.radians(angle or 90) * bores
    return {
        "expansion": (1 - 1 / n) ** 2,
        "contraction": 0.5 * (1 - 1 / n),
        "mitre": 0.946 * sine**2 + 2.047 * sine**4,
        "entrance": 0.5,
        "exit": 1,
    }.get(shape)


def fitting(element, run):
    d1, d2 = run.bores(element)
    d = d2 if d2.x < d1.x else d1
    v = run.flow / area(d)
    v1 = 0 if element["shape"] == "entrance" else run.flow / area(d1)
    v2 = 0 if element["shape"] == "exit" else run.flow / area(d2)
    (up, down), friction = element["taps"], 0
    errors = run.tap_errors((up, down), (v1, v2))
    net = dh = run.drop(up, down) + errors[up] - errors[down]
    if "control_taps" in element:
        first, second = control = element["control_taps"]
        own = run.tap_errors(control, [max(GTC.value(v1), GTC.value(v2))] * 2)
        friction = run.drop(*control) + own[first] - own[second]
        if first == down:  # one tap, and so one error, but at the larger of the two velocities in the control
            both = GTC.value(v2) ** 2 + max(GTC.value(v1), GTC.value(v2)) ** 2
            errors[down], own[first] = run.tap_errors([down], [both**0.5])[down], 0
        net = run.drop(up, down, *control) + errors[up] - errors[down] - own[first] + own[second]
    doubt = run.share("friction_pct")
    for mm, bore, speed in zip(element.get("straight_mm", ()), (d1, d2), (v1, v2), strict=False):
        if mm and speed:
            factor = darcy(speed * bore / run.viscosity, element.get("roughness_mm", 0) / 1000 / bore)
            friction += doubt * factor * run.length(mm) / bore * speed**2 / (2 * G)
            net = dh - friction
    kinetic = (v1**2 - v2**2) / (2 * G)
    loss, reynolds, upstream = net + kinetic, v * d / run.viscosity, run.head(element["taps"][0])
    found = {"v1": v1, "v2": v2, "dh": dh, "dh_velocity": kinetic, "dh_friction": friction, "dH": loss}
    found |= {"xi": 2 * G * loss / v**2, "Re": reynolds, "Eu": G * dh / v**2, "Fr": v**2 / (G * d)}
    if v2:
        found |= {"xi2": 2 * G * loss / v2**2, "Re2": v2 * d2 / run.viscosity}
    if v1 and upstream is not None:
        absolute = run.density * G * upstream + within(101325, 5000)
        found["cavitation"] = (absolute - run.vapour) / (run.density * v1**2 / 2)
    return found | run.against_book(found["xi"], handbook_loss(element, reynolds, run.is_old), handbook_spread(element))


def pipe(element, run):
    d, dh = run.bores(element)[0], run.drop(*element["taps"])
    v = run.flow / area(d)
    dh += sum(run.tap_errors(element["taps"], (v, v)).values())
    factor, reynolds = 2 * G * dh * d / (run.length(element["length_mm"]) * v**2), v * d / run.viscosity
    found, given = {"v": v, "dh": dh, "lambda": factor, "Re": reynolds}, element.get("roughness_mm", 0) / 1000
    if reynolds.x < 2300 or "roughness_mm" in element:
        found |= run.against_book(factor, darcy(reynolds, given / d), 15)
    if reynolds.x < 2300:
        return found
    found["lambda_konakov"] = 1 / (1.8 * log10(reynolds) - 1.5) ** 2
    if reynolds.x <= 1e5:
        found["lambda_blasius"] = 0.316 / reynolds**0.25
    if given:
        found["lambda_nikuradse"] = 1 / (2 * log10(d / given) + 1.14) ** 2
    if factor.x > 0:
        found["roughness_quadratic"] = d * 10 ** (0.57 - 1 / (2 * sqrt(factor)))
        roughness = 3.7 * d * (10 ** (-1 / (2 * sqrt(factor))) - 2.51 / (reynolds * sqrt(factor)))
        if roughness.x > 0:
            found |= {"roughness": roughness, "d_over_roughness": d / roughness}
    return found


@cache
def student_factor(freedom):
    return stats.t.ppf(stats.norm.cdf(2), freedom)


def _falling(element, run, d, axis):
    times, roots = [time for time, _ in run.series], [sqrt(level - axis) for _, level in run.series]
    scatter = GTC.type_a.line_fit(times, [root.x for root in roots]).slope
    slope = GTC.type_b.line_fit(times, roots).slope + ureal(0, scatter.u * student_factor(scatter.df) / 2)
    section = element["tank_area_cm2"] / 1e4 * within(1, run.accuracy["tank_pct"] / 100)
    return -2 * section * slope / (area(d) * math.sqrt(2 * G)), (sum(roots) / len(roots)) ** 2


def outlet(element, run):
    d, axis = run.bores(element)[0], run.length(element["axis_mm"])
    if run.series:
        mu, head = _falling(element, run, d, axis)
    else:
        head = run.head(element["taps"][0]) - axis
        mu = run.flow / (area(d) * sqrt(2 * G * head))
    found = {"H": head, "mu": mu, "Re": d * sqrt(2 * G * head) / run.viscosity}
    if "x" in run.keyed:
        phi = run.keyed["x"] / (2 * sqrt(run.length(element["drop_mm"]) * head))
        found |= {"phi": phi, "epsilon": mu / phi, "xi": 1 / phi**2 - 1}
    reference, phi, epsilon = OUTLETS[element["shape"]]
    if element["shape"] == "cylinder":
        found["vacuum"] = 0.75 * head
        if "length_mm" in element:
            reference = 1 / (1.23 + 58 * element["length_mm"] / 1000 / (found["Re"] * d))
    found |= {"phi_reference": phi, "epsilon_reference": epsilon, "xi_reference": phi and 1 / phi**2 - 1}
    spread = 10 if element["shape"] == "diverging" else 5
    return found | run.against_book(mu, element.get("reference", reference), spread)


def meter(element, run):
    if "taps" in element:
        (wide, d), dh = run.bores(element), run.drop(*element["taps"])
        dh += sum(run.tap_errors(element["taps"], (run.flow / area(wide), run.flow / area(d))).values())
        constant = element["mu"] * area(wide) * sqrt(2 * G / (element["alpha"] * ((wide / d) ** 4 - 1)))
        found = {"A": constant, "dh": dh, "Q_meter": constant * sqrt(dh)}
        found["Cd"] = run.flow / (area(d) * sqrt(2 * G * dh / (1 - (d / wide) ** 4)))
        if not run.is_old:
            found["Re"] = run.flow / area(wide) * wide / run.viscosity
            found |= run.against_book(found["Cd"], {"venturi": 0.97, "orifice_plate": 0.62}[element["shape"]], 5)
    else:
        found = {"Q_meter": run.keyed["volume:m"] / run.time if "volume:m" in run.keyed else run.keyed["flow:m"]}
    return found | {"error_pct": 100 * (run.flow - found["Q_meter"]) / run.flow}


def hammer(element, run):
    d, wall = run.bores(element)[0], within(element["wall_mm"], run.accuracy["bore_mm"]) / 1000
    sound, v, dp = element.get("sound_speed_m_s", run.sound), run.flow / area(d), run.keyed["dp"]
    modulus = element["wall_modulus_gpa"] * 1e9 * run.share("modulus_pct") * run.share("restraint_pct")
    c, v = sound / sqrt(1 + run.density * sound**2 / modulus * d / wall), v * run.share("wander_pct")
    found = {"c": c, "phase": 2 * run.length(element["length_mm"]) / c, "v": v, "dp_theory": run.density * c * v}
    return found | {"dp": dp, "error_pct": 100 * (dp - found["dp_theory"]) / dp}


def expected(case):
    """Each quantity's value and U."""
    formulas = {formula.__name__: formula for formula in (fitting, pipe, outlet, meter, hammer)}
    element = plain(case["element"])
    found = formulas[element["kind"]](element, BySensors(case) if "measured" in case else ByHand(case))
    return {key: (GTC.value(x), 2 * GTC.uncertainty(x)) for key, x in found.items() if x is not None}
