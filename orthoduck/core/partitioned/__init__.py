"""The partitioned suffix sort: `seeds` -> `groups` -> `tree` -> `listing`, run by `engine`."""
