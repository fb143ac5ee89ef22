"""Freezes the library into a MicroPython build: include() this file from the board's manifest."""

import json

with open("package.json") as file:
    index = json.load(file)

metadata(description="Thermocouple conversion and drivers", version=index["version"], license="MIT")
package(
    "seebeck",
    files=[target.removeprefix("seebeck/") for target, _ in index["urls"]],
    base_path="firmware",
)
