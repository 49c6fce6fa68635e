"""The default rates with their sources, and each machine's rates once settings are applied."""

from typing import NamedTuple

from qyy._model.energy import RATES, Energy, Engine

GIVEN = "given"
ASSUMED = "assumption: no source was found"
_OPENTISIM = "container defaults of TU Delft's OpenTISim, where the unit is implied"
_VENDOR = "a vendor's test, as reported by Green Car Congress, June 2007"
_ALTRIOS = "NREL's ALTRIOS, citing the ZANZEFF reports of 2022 on a rail terminal"
_YARD_TRUCK = "a duty average on yardtruck.com, July 2022, quoting Fleet Equipment Magazine"

_DEFAULT_FUEL = {"quay_cranes": "electric", "trucks": "diesel", "yard_cranes": "diesel"}
# In the order of RATES.
_DEFAULT_RATES = {
    ("quay_cranes", "electric"): ((8.0, _OPENTISIM), (20.0, ASSUMED)),
    ("quay_cranes", "diesel"): ((2.4, ASSUMED), (6.0, ASSUMED)),
    ("quay_cranes", "hybrid"): ((1.6, ASSUMED), (3.0, ASSUMED)),
    ("trucks", "diesel"): ((7.3, _ALTRIOS), (4.2, _ALTRIOS), (2.0, ASSUMED)),
    ("trucks", "hybrid"): ((5.8, ASSUMED), (3.4, ASSUMED), (0.5, ASSUMED)),
    ("trucks", "electric"): ((7.0, _YARD_TRUCK), (7.0, _YARD_TRUCK), (1.0, ASSUMED)),
    ("yard_cranes", "diesel"): ((30.3, _VENDOR), (20.0, ASSUMED), (8.0, ASSUMED)),
    ("yard_cranes", "hybrid"): ((7.9, _VENDOR), (6.0, ASSUMED), (1.5, ASSUMED)),
    ("yard_cranes", "electric"): ((40.0, ASSUMED), (30.0, ASSUMED), (5.0, ASSUMED)),
}
_DEFAULT_FACTORS = {
    "diesel_kg_per_litre": (2.70, "kg/L", "the US EPA's emission factors hub, read second-hand"),
    "grid_kg_per_kwh": (
        0.475,
        "kg/kWh",
        "world average in CodeCarbon's data, from the IEA and Our World in Data",
    ),
    "ship_kg_per_hour": (0.0, "kg/h", "not counted unless given"),
}


class Rate(NamedTuple):
    """A figure that the count rests on, and where it comes from."""

    name: str
    value: float
    unit: str
    source: str


class MachineRates(NamedTuple):
    """One machine's fuel, and its rates by the names in Engine."""

    fuel: str
    rates: dict[str, Rate]
    factor: Rate

    def amount(self, name: str) -> float:
        """Litres or kWh, for a lift or an hour."""
        return self.rates[name].value if name in self.rates else 0.0


def factor(energy: Energy, name: str) -> Rate:
    """One of the CO2 factors."""
    value, unit, source = _DEFAULT_FACTORS[name]
    given = getattr(energy, name)
    return Rate(name, value, unit, source) if given is None else Rate(name, given, unit, GIVEN)


def machine_rates(energy: Energy, fleet: str, machine: str) -> MachineRates:
    """A machine's own settings, then its fleet's if they share a fuel, then the defaults."""
    own = energy.machines.get(machine, Engine())
    shared: Engine = getattr(energy, fleet)
    shared_fuel = shared.fuel or _DEFAULT_FUEL[fleet]
    fuel = own.fuel or shared_fuel
    rates = {}
    for name, (value, source) in zip(RATES[fleet], _DEFAULT_RATES[fleet, fuel], strict=True):
        whose = f"{fuel} {fleet.replace('_', ' ')}"
        if getattr(own, name) is not None:
            whose, value, source = machine, getattr(own, name), GIVEN
        elif fuel == shared_fuel and getattr(shared, name) is not None:
            value, source = getattr(shared, name), GIVEN
        unit = ("kWh" if fuel == "electric" else "L") + ("/lift" if name == "per_lift" else "/h")
        rates[name] = Rate(f"{whose}, {name.replace('_', ' ')}", value, unit, source)
    carrier = "grid_kg_per_kwh" if fuel == "electric" else "diesel_kg_per_litre"
    return MachineRates(fuel, rates, factor(energy, carrier))
