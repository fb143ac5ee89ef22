"""Feeds garbled input to each parser that we wrote ourselves, under caps on time and memory.

Every module here that is named `board_*` or `host_*` is a target. It has:

- `SAMPLES`, a list of well-formed inputs, as bytes. They are the first cases, unchanged.
- `WORDS`, if it likes: pieces of its grammar, as bytes, which the mutator splices in.
- `checker()`, a context manager that gives a function of one input. That function returns if the
  product took the input well or refused it well. Whatever it raises is a finding. A target that
  also lists `RUNTIMES` gets one of them as the argument of `checker`.

A target runs in a process of its own, whose current folder is a temporary one.
"""
