"""Running a comparison: resources, the work folder, threads and clusters."""
