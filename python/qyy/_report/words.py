"""The names that every output gives to fleets and states."""

FLEET_NAMES = {
    "quay_cranes": "Quay cranes",
    "trucks": "Trucks",
    "yard_cranes": "Yard cranes",
    "ship": "Ship",
}
STATE_NAMES = {
    "working": "Lifting",
    "loaded": "Driving loaded",
    "empty": "Travelling empty",
    "blocked": "Blocked, holding a box",
    "idle": "Waiting, no box",
}
ENERGY_NAMES = {
    "lifting": "Lifting",
    "loaded": "Driving loaded",
    "empty": "Travelling empty",
    "idle": "Idling",
    "berth": "At berth",
}
ENGINE_RULE = (
    "An engine runs from the time its machine is available until the call ends. "
    "It idles whenever the machine neither lifts nor travels. A machine with no job stays off."
)
FIXED_RULE = (
    "Lifts and loaded driving are fixed: no plan changes them while a fleet's engines are alike. "
    "The plan decides empty travel, idling and the ship's time at berth."
)
NOT_A_SAVING = (
    "These figures rest on assumptions. "
    "Compare them only with other plans made on the same assumptions, never with recorded times."
)
