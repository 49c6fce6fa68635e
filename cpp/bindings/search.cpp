#include "bindings/bindings.hpp"
#include "search/dispatch.hpp"

namespace qyy::bindings {

void bind_search(py::module_& module) {
  module.def(
      "dispatch",
      [](const Instance& instance, const Budget& budget, int threads) {
        return Team::run(threads, [&](Team& team) { return dispatch(instance, budget, team); });
      },
      "instance"_a, "budget"_a, "threads"_a, WithoutGil());
}

}  // namespace qyy::bindings
