"""What a report shows, in a line for each part."""

from collections.abc import Iterator

from seebeck.reading import OK
from seebeck_tools.report.replay import Departure, replay_chip
from seebeck_tools.report.stored import Json


def findings(report: Json) -> Iterator[tuple[bool, str]]:
    """Whether all is well, and the words."""
    for failure in report["failures"]:
        yield False, f"{failure}. Keep this report, then run `seebeck flash`."
    for letter, check in report["kernel"].items():
        if check["passed"]:
            took_us = check["conversion_ns"] / 1000
            yield (
                True,
                f"Type {letter} passes the kernel's check, and converts in {took_us:.0f} µs.",
            )
        else:
            yield False, f"Type {letter} does not pass the kernel's check: {check['error']}."
    for number, chip in enumerate(report["chips"], 1):
        jobs, title = chip["jobs"], f"Chip {number}"
        if statuses := sorted({job["reading"]["status"] for job in jobs}):
            longest_ms = max(job["took_us"] for job in jobs) / 1000
            outcome = f"{', '.join(statuses)} in {len(jobs)} jobs of up to {longest_ms:.0f} ms"
            yield statuses == [OK], f"{title} ({chip['model'].upper()}): {outcome}."
        try:
            replay_chip(chip, title)
        except Departure as departure:
            mend = "If the board has older firmware, run `seebeck flash` and report again."
            yield False, f"The board's driver and this computer's differ. {departure} {mend}"
