"""Finds the table in a logger's file by its shape, and reads it a batch of rows at a time.

`search` is the finding, and `batches` the reading. Neither knows what is done with the numbers.
"""
