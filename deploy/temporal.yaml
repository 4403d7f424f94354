# Temporal's dynamic configuration, which it reads again while it runs.

# A worker uses its search attributes as soon as it has registered them.
system.forceSearchAttributesCacheRefreshOnRead:
  - value: true
