"""Makes the figures in the docs. `make accuracy` and `make bench` run these."""
