#pragma once

#include "model/chromosome.hpp"

namespace qyy {

// Gives jobs back to the machines that they have in `home`, wherever the makespan does not grow.
Chromosome restore_assignments(const Instance& instance, Chromosome plan, const Chromosome& home);

}  // namespace qyy
