"""`seebeck boards`"""

import click


@click.command()
@click.argument("name", required=False)
def command(name: str | None) -> None:
    """List the board profiles, or print one's wiring, resolution and blind spots.

    NAME may be the path of your own profile, which is then checked.

    \b
    Example:
      seebeck boards pico-ads1220
    """
    from seebeck_tools.profiles import load_profile, shipped_names
    from seebeck_tools.profiles.description import sections
    from seebeck_tools.terminal.tables import print_table

    if name is None:
        width = max(map(len, shipped_names()))
        for shipped in shipped_names():
            click.echo(f"{shipped:{width}}  {load_profile(shipped).description}")
        return
    profile = load_profile(name)
    click.echo(f"{profile.name}: {profile.description or profile.processor.name}")
    for title, rows in sections(profile):
        print_table(rows, title)
