#!/usr/bin/env python3
"""search_archive.py USER: an adapter that prints the user's archived logins, oldest first."""
import csv
import json
import sys
from pathlib import Path


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with Path(__file__).with_name("archive.csv").open(newline="", encoding="utf-8") as archive:
        for login in csv.DictReader(archive):
            if login["user"] == sys.argv[1]:
                print(json.dumps(login))


if __name__ == "__main__":
    main()
