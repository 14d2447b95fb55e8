-- For a new file, which is dropped if unfinished: a commit writes the tables at once, and not first to a log.
SET checkpoint_threshold = '0B';
