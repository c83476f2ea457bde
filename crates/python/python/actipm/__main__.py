"""The `actipm` command."""

import sys

from ._actipm import command


def main() -> None:
    command(["actipm", *sys.argv[1:]])


if __name__ == "__main__":
    main()
