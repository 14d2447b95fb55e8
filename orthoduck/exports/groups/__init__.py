"""The files of the output folder of `groups`, written from its database."""
