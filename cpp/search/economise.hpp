#pragma once

#include "search/workshop.hpp"

namespace qyy {

// Both lower the CO2 of the workshop's best plan, within the deadline of its goal.

// Spends the rest of the budget: first on leaving machines unused, then on less travel.
void economise(Workshop& workshop);
// A short, cool annealing that takes out travel which gains no time.
void tidy(Workshop& workshop);

}  // namespace qyy
