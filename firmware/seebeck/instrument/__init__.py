"""The thermometer that is built on the library: start-up, the loop, settings and their store."""

from seebeck.compat import collect_after

# Starting up leaves twice as much litter as it keeps. Left to fill the heap, that would strew what
# is kept all over it, with no room between for a table. `app` ends this before sampling begins.
collect_after(64 * 1024)
