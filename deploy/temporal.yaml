# Temporal's dynamic configuration.

# Without it, one organization's backlog would hold up the others' work of the same priority.
matching.enableFairness:
  - value: true
