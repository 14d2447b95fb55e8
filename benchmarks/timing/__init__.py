"""Time whole processes side by side.

Linux counts a parent's resident memory towards the peak of its child. These modules therefore import
neither numpy nor DuckDB, and leave the making of data and the reading of databases to other processes.
"""
