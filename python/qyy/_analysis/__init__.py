"""A planner's next questions: replanning, simulation, fleet size and the carbon trade-off."""
