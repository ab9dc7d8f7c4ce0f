"""Networks, and what they share. A network's module has `Settings`, `build` and `workload`."""
