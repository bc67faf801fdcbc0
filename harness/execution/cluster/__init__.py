"""A Dask cluster: as a pool for the runs of a campaign, or as the crew of one search."""
