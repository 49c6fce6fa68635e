"""Many solves at once: on which workers, and what is kept of them."""
