"""`cryptic doctor`."""

import click

from cryptic_shell.base.text import printable
from cryptic_shell.cli.common.options import profile_option
from cryptic_shell.cli.common.unix import UnixCommand
from cryptic_shell.hosts.startup.script import SHELLS

_OK, _FAIL = click.style("ok  ", fg="green"), click.style("FAIL", fg="red", bold=True)


@click.command("doctor", cls=UnixCommand)
@click.argument("shell", type=click.Choice(SHELLS), required=False)
@profile_option("Check this profile.  [default: the one that the start-up file names]")
def command(shell: str | None, profile: str | None) -> int:
    """Find out why there are no suggestions, and name the cure.

    It checks the start-up file of your shell, its plugins, your settings, the profile and the
    server. The exit status is 1 if anything is wrong.

    \b
    Examples:
      cryptic doctor
      cryptic doctor fish
    """
    from cryptic_shell.hosts.startup import checks
    from cryptic_shell.hosts.startup.hook_line import hooked_profile
    from cryptic_shell.hosts.startup.rc_files import login_shell, startup_lines
    from cryptic_shell.storage.profile import profile_folder

    shell = shell or login_shell()
    lines = startup_lines(shell)
    if profile is None:
        profile = hooked_profile(shell, lines)
    profile_folder(profile)  # refuses a bad name
    topics = {
        "hook": checks.check_hook(shell, lines),
        "plugins": checks.check_plugins(shell, lines),
        "settings": checks.check_settings(shell),
        "profile": checks.check_profile(profile, shell),
        "server": checks.check_server(profile),
    }
    is_well = True
    for topic, findings in topics.items():
        for what, cure in findings:
            if cure:
                click.echo(f"{_FAIL}  {topic}: {printable(what)}")
                click.echo(f"      cure: {printable(cure)}")
                is_well = False
            else:
                click.echo(f"{_OK}  {topic}: {printable(what)}")
    return 0 if is_well else 1
