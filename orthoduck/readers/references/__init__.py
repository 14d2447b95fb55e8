"""Published ortholog sets, one module a format. `detect.read_reference` is the way in."""
