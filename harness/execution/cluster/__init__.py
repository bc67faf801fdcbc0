"""The same runs on a Dask cluster: each Dask task supervises a worker process of our own."""
