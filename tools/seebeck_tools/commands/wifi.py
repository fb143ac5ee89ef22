"""`seebeck wifi`"""

import click

from seebeck_tools.commands._options import port_option
from seebeck_tools.errors import UserError


@click.command()
@port_option
@click.option("--status", is_flag=True, help="Ask nothing, and only say how the network stands.")
@click.option("--forget", is_flag=True, help="Remove every secret from the board.")
def command(port: str | None, status: bool, forget: bool) -> None:
    """Store a network's name and the passwords on a board, and print its address.

    The profile needs a [network] table. Secrets are asked for, or read from standard input, one a
    line, so that none is left in a shell's history.

    \b
    Example:
      seebeck wifi
    """
    from seebeck.instrument.network.secrets import KEYS
    from seebeck_tools.attached.link import Link
    from seebeck_tools.attached.network_state import network_options, service_lines, settled_state
    from seebeck_tools.attached.secrets import ask_for_secrets, store

    if status and forget:
        raise UserError("Give --status or --forget, but not both.")
    with Link(port) as link:
        options = network_options(link)
        if forget:
            store(link, dict.fromkeys(KEYS, ""))
            click.echo("The board has forgotten its network and its passwords.", err=True)
            return
        if not status:
            store(link, ask_for_secrets(options, link.ask("NETW:SECR?").split(",")))
            click.echo("Stored. Waiting for the board to join.", err=True)
        state = settled_state(link)
    click.echo(f"http://{state.address}/")
    for line in service_lines(state, options):
        click.echo(line, err=True)
