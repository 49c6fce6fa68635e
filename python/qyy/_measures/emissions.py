"""Fuel, electricity and CO2 of a schedule.

An engine runs from its machine's `available_from` until the call ends, and idles whenever the
machine neither lifts nor travels. A machine with no job stays off.
"""

from dataclasses import dataclass
from typing import NamedTuple

from qyy._measures.figures import Figures, figures
from qyy._model.energy_rates import Rate, factor, machine_rates
from qyy._model.records import FLEETS
from qyy._model.schedule import Schedule, instance_of

_FIXED_STATES = ("lifting", "loaded")


class Consumption(NamedTuple):
    """One machine in one state: lifting, loaded, empty or idle."""

    fleet: str
    machine: str
    fuel: str
    state: str
    seconds: float
    litres: float
    kwh: float
    co2_kg: float


@dataclass(frozen=True, repr=False)
class Emissions:
    """A call's consumption by machine and state, and the rates that it rests on."""

    rows: tuple[Consumption, ...]
    #: The ship's own emissions at berth until the makespan.
    ship_co2_kg: float
    rates: tuple[Rate, ...]

    @property
    def litres(self) -> float:
        return sum(row.litres for row in self.rows)

    @property
    def kwh(self) -> float:
        return sum(row.kwh for row in self.rows)

    @property
    def co2_kg(self) -> float:
        return self.ship_co2_kg + sum(row.co2_kg for row in self.rows)

    @property
    def fixed_co2_kg(self) -> float:
        """Lifts and loaded driving, which no schedule changes while a fleet's engines are alike."""
        return sum(row.co2_kg for row in self.rows if row.state in _FIXED_STATES)

    @property
    def variable_co2_kg(self) -> float:
        """Empty travel, idling and the ship at berth, which the schedule decides."""
        return self.co2_kg - self.fixed_co2_kg

    def __repr__(self) -> str:
        return f"<Emissions: {self.co2_kg:.1f} kg CO2, {self.litres:.1f} L, {self.kwh:.1f} kWh>"


def emissions(schedule: Schedule) -> Emissions:
    """Count a schedule with the energy settings of its instance."""
    return emissions_of(schedule, figures(schedule))


def emissions_of(schedule: Schedule, counted: Figures) -> Emissions:
    """`emissions` for a schedule whose figures are at hand."""
    call = instance_of(schedule)
    energy = call.energy
    rows, used = [], []
    for fleet in FLEETS:
        for record, machine in zip(getattr(call, fleet), getattr(counted, fleet), strict=True):
            standby = max(0.0, schedule.makespan - record.available_from - machine.span)
            engine = machine_rates(energy, fleet, machine.id)
            used += [*engine.rates.values(), engine.factor]
            seconds = {
                "lifting": machine.working,
                "loaded": machine.loaded,
                "empty": machine.empty,
                "idle": machine.waiting + (standby if machine.moves else 0.0),
            }
            for name, rate in engine.rates.items():
                state = "lifting" if name == "per_lift" else name
                amount = rate.value * (
                    machine.moves if name == "per_lift" else seconds[state] / 3600
                )
                litres, kwh = (0.0, amount) if engine.fuel == "electric" else (amount, 0.0)
                co2 = amount * engine.factor.value
                rows.append(
                    Consumption(
                        fleet, machine.id, engine.fuel, state, seconds[state], litres, kwh, co2
                    )
                )
    ship = factor(energy, "ship_kg_per_hour")
    return Emissions(
        tuple(rows), ship.value * schedule.makespan / 3600, tuple(dict.fromkeys([*used, ship]))
    )
