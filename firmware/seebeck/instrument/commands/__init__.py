"""SCPI and Artisan's commands. `table` lists them all, and there is one module a topic.

The docstring of a command's function is its entry in `help` and in the docs: the purpose, then
an example. `seebeck generate` gathers these into help.txt, which keeps them off the heap.
"""
