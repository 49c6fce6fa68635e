import dataclasses

import pytest

import qyy
from tests.support.saved_plans import two_moves

# A rate of 360 an hour is 0.1 a second.
ENERGY = {
    "quay_cranes": {"fuel": "electric", "per_lift": 5, "idle": 36},
    "trucks": {"fuel": "diesel", "loaded": 360, "empty": 180, "idle": 36},
    "yard_cranes": {"fuel": "diesel", "lifting": 720, "empty": 360, "idle": 72},
    "diesel_kg_per_litre": 2,
    "grid_kg_per_kwh": 0.5,
    "ship_kg_per_hour": 360,
}


def counted(**changes):
    return qyy.emissions(two_moves(energy={**ENERGY, **changes}))


def test_a_tiny_case_equals_the_sum_worked_here():
    # Every engine runs until the call ends, at 330 s.
    # Q1 and Q2: a lift 5 + idle 270 s x 0.01 = 7.7 kWh each.
    # T1: empty 30 s x 0.05 + idle 270 s x 0.01 + loaded 30 s x 0.1 = 1.5 + 2.7 + 3 = 7.2 L.
    # T2, off until 200: empty 50 s x 0.05 + loaded 20 s x 0.1 + idle 60 s x 0.01 = 5.1 L.
    # Y1: lifting 200 s x 0.2 + empty 25 s x 0.1 + idle 105 s x 0.02 = 40 + 2.5 + 2.1 = 44.6 L.
    # CO2: 15.4 kWh x 0.5 + 56.9 L x 2 + the ship's 330 s x 0.1 = 7.7 + 113.8 + 33 = 154.5 kg.
    # Fixed: 10 kWh x 0.5 + (3 + 2 + 40) L x 2 = 95 kg.
    burnt = counted()
    assert (burnt.kwh, burnt.litres, burnt.ship_co2_kg) == pytest.approx((15.4, 56.9, 33))
    assert (burnt.co2_kg, burnt.fixed_co2_kg) == pytest.approx((154.5, 95))
    assert burnt.variable_co2_kg == pytest.approx(59.5)
    first = {row.state: row.litres for row in burnt.rows if row.machine == "T1"}
    assert first == pytest.approx({"loaded": 3, "empty": 1.5, "idle": 2.7})
    assert {rate.source for rate in burnt.rates} == {"given"}


def test_a_machine_may_have_its_own_engine():
    own = {"T1": {"idle": 0}, "T2": {"fuel": "electric", "loaded": 720, "empty": 72}}
    burnt = counted(machines=own)
    # T1 saves its 2.7 L of idling. T2's 5.1 L become 20 s x 0.2 + 50 s x 0.02 = 5 kWh, and 60 s of
    # idling at the default 1 kWh an hour.
    assert (burnt.litres, burnt.kwh) == pytest.approx((56.9 - 2.7 - 5.1, 15.4 + 5 + 1 / 60))
    # An electric truck must not inherit its diesel fleet's litres.
    rates = {rate.name: rate for rate in burnt.rates}
    assert rates["electric trucks, idle"].source.startswith("assumption")


def test_a_machine_with_no_job_stays_off():
    cranes = [{"id": "Y1", "start": "A"}, {"id": "Y2", "start": "B"}]
    assert qyy.emissions(two_moves(energy=ENERGY, yard_cranes=cranes)).co2_kg == counted().co2_kg


def test_every_default_for_idling_is_marked_as_an_assumption():
    idling = [rate for rate in qyy.emissions(two_moves()).rates if rate.name.endswith("idle")]
    assert [rate.source.partition(":")[0] for rate in idling] == ["assumption"] * 3


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"trucks": {"idle": -1}}, "trucks: the rate 'idle' .* not -1"),
        ({"machines": {"Y1": {"empty": -2}}}, "'Y1': the rate 'empty' .* not -2"),
        ({"grid_kg_per_kwh": -0.1}, "grid_kg_per_kwh .* not -0.1"),
        ({"yard_cranes": "coal"}, "yard_cranes: fuel .* not 'coal'"),
        ({"machines": {"T9": "electric"}}, "machine 'T9' is unknown"),
        ({"trucks": {"per_lift": 1}}, "trucks have no rate 'per_lift'"),
    ],
)
def test_bad_settings_are_refused_by_name(changes, message):
    with pytest.raises(qyy.InputError, match=message):
        counted(**changes)


def test_a_broken_plan_is_not_counted():
    plan = two_moves()
    with pytest.raises(qyy.InputError, match="'J2' has no move"):
        qyy.emissions(dataclasses.replace(plan, moves=plan.moves[:1]))
