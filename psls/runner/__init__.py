"""Work in processes that can be killed, under time and memory limits, with a cache on disk.

`pool.Pool` runs any function in a worker. `runner.Runner` solves with one, and `plotting` draws.
"""
