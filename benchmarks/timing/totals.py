"""Print the nems, bases and RBHs of a database as JSON. The timer runs this as a process of its own."""

import json
import sys
from pathlib import Path

from benchmarks.database import query

if __name__ == "__main__":
    print(json.dumps(query(Path(sys.argv[1]), "totals")[0]))
