"""The containers that make the simulation fast. Each holds one part of the state of many replications at once.

A replication is a column. In a step, a column moves at most one module in or out of a container, so modules are passed
as a row with a type, or `NO_MODULE`, for each column.

NumPy passes over a whole row of bytes far faster than it picks cells out by index. So a container for a few types
touches every type in every step, and one for many touches only the cell that changes. Both give the same answers.
"""
