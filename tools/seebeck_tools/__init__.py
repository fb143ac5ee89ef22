"""Host side of Seebeck: reference, generator, simulator and the `seebeck` command."""
