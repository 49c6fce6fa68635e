"""A plan in a few lines for people."""

from qyy._io.clock import duration
from qyy._measures.emissions import emissions_of
from qyy._measures.figures import figures_of
from qyy._measures.timeline import timelines
from qyy._model.energy_rates import ASSUMED
from qyy._model.schedule import Schedule, instance_of

_STOPS = {
    "optimal": "proved optimal",
    "iterations": "ran to its end",
    "time_limit": "stopped at the time limit",
    "interrupted": "interrupted",
}


def summary(schedule: Schedule) -> str:
    call = instance_of(schedule)
    figures = figures_of(schedule, timelines(schedule))
    burnt = emissions_of(schedule, figures)
    caveat = " (some rates are assumed)" if any(r.source == ASSUMED for r in burnt.rates) else ""
    lines = {
        "Call": f"{call.name + ': ' if call.name else ''}jobs {len(call.jobs):,}, "
        f"quay cranes {len(call.quay_cranes)}, trucks {len(call.trucks)}, "
        f"yard cranes {len(call.yard_cranes)}",
        "Makespan": f"{schedule.makespan:,.2f} s ({duration(schedule.makespan)}), "
        f"{schedule.status}",
        "Bound": f"{schedule.lower_bound:,.2f} s, gap {schedule.gap:.2%}",
        "Limit": schedule.bottleneck or "none",
        "Ship": f"{figures.moves_per_hour:.1f} moves an hour; "
        f"quay cranes wait {duration(figures.quay_crane_waiting)} in all",
        "Travel": f"trucks {figures.truck_loaded_metres / 1000:,.1f} km loaded and "
        f"{figures.truck_empty_metres / 1000:,.1f} km empty; "
        f"yard cranes {figures.yard_crane_metres / 1000:,.1f} km",
        "CO2": f"{burnt.co2_kg:,.0f} kg ({burnt.litres:,.0f} L, {burnt.kwh:,.0f} kWh); "
        f"{burnt.fixed_co2_kg:,.0f} kg is lifts and loaded driving, "
        f"{burnt.variable_co2_kg:,.0f} kg depends on the plan{caveat}",
        "Method": f"{schedule.method}, {schedule.seconds:.2f} s, {_STOPS[schedule.stop_reason]}",
    }
    return "\n".join(f"{label:<10}{text}" for label, text in lines.items())
