"""Every file in data/reports is replayed against today's drivers."""

import pytest

from seebeck_tools.report.replay import Departure, replay
from seebeck_tools.report.stored import read_report
from support.reports import REPORTS, SAMPLE


@pytest.mark.parametrize("path", sorted(REPORTS.glob("[!.]*")), ids=lambda path: path.name)
def test_the_drivers_still_do_what_the_report_shows(path):
    report = read_report(path)
    try:
        jobs = replay(report)
    except Departure as departure:
        mend = "If that is meant, run `PYTHONPATH=host_tests python -m support.reports`."
        pytest.fail(f"{path.name}: {departure} {mend if path == SAMPLE else ''}", pytrace=False)
    if not jobs:
        pytest.skip(f"it holds no exchanges: {report['failures']}")


def test_the_sample_says_that_it_is_simulated_and_covers_every_bus():
    report = read_report(SAMPLE)
    jobs = [job for chip in report["chips"] for job in chip["jobs"]]
    parts = {row[2].partition(".")[0] for job in jobs for row in job["exchanges"]}
    assert report["origin"] == "simulated"
    assert parts >= {"spi", "i2c", "onewire"}
