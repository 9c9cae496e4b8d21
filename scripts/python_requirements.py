"""Prints what pyproject.toml needs to build and run, one requirement a line, for pip install -r."""

import argparse
from pathlib import Path

import tomllib


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--extras", action="store_true", help="include every extra")
    arguments = parser.parse_args()

    settings = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())
    project = settings["project"]
    requirements = [*settings["build-system"]["requires"], *project["dependencies"]]
    if arguments.extras:
        for extra in project["optional-dependencies"].values():
            # One extra may name others, and the project itself comes from the build folder.
            requirements += [name for name in extra if not name.startswith(project["name"] + "[")]
    print("\n".join(requirements))


if __name__ == "__main__":
    main()
