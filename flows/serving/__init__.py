"""What `minga serve` is made of: two deployments, their runner, and a watch on data/raw."""
