"""A student who solves `shaft-design` by hand. It shares no code with the evaluator or the problem's file."""

import math
from dataclasses import dataclass, field

SIZES = [30, 35, 40, 45, 50, 60, 70, 80, 90, 100]
TAU_ALLOW, G = 80e6, 80e9


@dataclass
class TextbookStudent:
    digits: int = 4
    rounded_w: bool = False
    rounded_j: bool = False
    from_free_end: bool = False
    mistake: str = ""
    slips: dict = field(default_factory=dict)  # by step, or W or J: a factor, carried into all that follows

    def sheet(self, givens):
        self.written = {}
        torques = self._torques(givens)
        self._sizes(givens, torques)
        if "d" in self.written:
            self._stresses_and_rotations(givens, torques)
        return {id: value if isinstance(value, str) else f"{value:g}" for id, value in self.written.items()}

    def _round(self, value):
        return float(f"{value:.{self.digits}g}") if abs(value) > 1e-12 else 0.0

    def _write(self, id, value):
        self.written[id] = self._round(value * self.slips.get(id, 1))
        return self.written[id]

    def _torques(self, givens):
        bits = f"{(givens['scheme'] - 1) % 16:04b}"
        applied = [givens[f"M{i}"] * (-1 if bit == "1" else 1) for i, bit in enumerate(bits, 1)]
        sign = -1 if self.mistake == "sign" else 1
        if self.mistake == "applied-for-internal":
            self._write("M_R", -sum(applied))
            return [self._write(f"T{i}", torque) for i, torque in enumerate(applied, 1)]
        if self.from_free_end or sign < 0:
            running = 0
            for i in (4, 3, 2, 1):
                running = self._write(f"T{i}", running + sign * applied[i - 1])
            self._write("M_R", -sign * running)
        else:
            running = -self._write("M_R", -sum(applied))
            for i in (1, 2, 3, 4):
                running = self._write(f"T{i}", running) - applied[i - 1]
        return [self.written[f"T{i}"] for i in (1, 2, 3, 4)]

    def _factor(self, power):
        """W = factor·d³ and J = factor·d⁴."""
        rounded = self.rounded_w if power == 3 else self.rounded_j
        factor = (0.2 if rounded else math.pi / 16) / (1 if power == 3 else 2)
        return factor / {"bending-modulus": 2, "radius-for-diameter": 2**power}.get(self.mistake, 1)

    def _sizes(self, givens, torques):
        largest = abs(torques[-1]) if self.mistake == "wrong-critical-segment" else max(map(abs, torques))
        torque = abs(self._write("T_max", largest)) * 1000
        d_min = self._write("d_min", 1000 * (torque / (self._factor(3) * TAU_ALLOW)) ** (1 / 3))
        below, above = [d for d in SIZES if d <= d_min], [d for d in SIZES if d >= d_min]
        if not above:
            return
        size = self._write("d_strength", below[-1] if self.mistake == "rounded-down" and below else above[0])

        def twist_rate(d):
            return torque / (G * self._round(self._factor(4) * (d / 1000) ** 4))

        theta = self._write("theta", twist_rate(size))
        self.written["stiff_enough"] = "yes" if theta <= givens["theta_allow"] else "no"
        stiff = [d for d in SIZES if d >= size and twist_rate(d) <= givens["theta_allow"]]
        if stiff:
            self._write("d", size if self.mistake == "stiffness-ignored" else stiff[0])

    def _stresses_and_rotations(self, givens, torques):
        d = self.written["d"] / 1000
        modulus, moment = self._round(self._factor(3) * d**3), self._round(self._factor(4) * d**4)
        modulus, moment = modulus * self.slips.get("W", 1), moment * self.slips.get("J", 1)
        newtons = 1 if self.mistake == "power-of-ten" else 1000
        stresses = [self._write(f"tau{i}", T * newtons / modulus / 1e6) for i, T in enumerate(torques, 1)]
        by_formula = self.written["T_max"] * newtons / modulus / 1e6
        self._write("tau_max", max(map(abs, stresses)) if self.from_free_end else by_formula)

        lengths = [givens[name] for name in ("abca" if givens["scheme"] <= 16 else "bcab")]
        unit = 180 / math.pi if self.mistake == "degrees-for-radians" else 1
        rotation = 0
        for i, (torque, length) in enumerate(zip(torques, lengths, strict=True), 1):
            earlier = 0 if self.mistake == "twist-not-accumulated" else rotation
            rotation = self._write(
                f"phi{i}", earlier + self._round(unit * torque * 1000 * length / (G * moment))
            )
