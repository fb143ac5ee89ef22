"""PYTHONPATH=host_tests python -m campaigns.fuzzing [TARGET...]. It fails if it finds anything."""

import re
import sys

import click

from campaigns.fuzzing.runner import Caps, fuzz, target_named, target_names


@click.command(context_settings={"show_default": True})
@click.argument("names", nargs=-1, type=click.Choice(target_names()), metavar="[TARGET]...")
@click.option("--cases", default=1000, help="Garbled inputs for each target and runtime.")
@click.option("--seed", default=0, help="The same seed gives the same inputs.")
@click.option("--seconds", default=60.0, help="The most time for each target and runtime.")
@click.option("--runtime", "only", help="Only this one, such as cpython or linked.")
def main(names, cases, seed, seconds, only):
    """Fuzzes the targets named, or all of them."""
    has_found = False
    for name in names or target_names():
        target = target_named(name)
        for runtime in getattr(target, "RUNTIMES", ("cpython",)):
            if only in (None, runtime):
                outcome = fuzz(target, cases, seed, runtime, Caps(run_s=seconds))
                _print(f"{name} on {runtime}", outcome)
                has_found |= bool(outcome.findings)
    sys.exit(has_found)


def _print(title, outcome):
    """Of the findings that arise at the same lines of code, only the shortest is shown."""
    click.echo(f"{title}: {outcome.case_count} cases, {len(outcome.findings)} findings")
    shortest = {}
    for data, trouble in sorted(outcome.findings, key=lambda finding: len(finding[0])):
        place = tuple(re.findall(r'File ".*", line \d+', trouble)) or trouble
        shortest.setdefault(place, f"Input: {data!r}\n{trouble}\n")
    for text in shortest.values():
        click.echo(text)


main()
