"""Plans jobs on Dask workers. It stands apart since Dask and Prefect are slow to import."""

from minga.tasks.scenarios.cluster.running import open_cluster, run_jobs
