"""`cryptic doctor`."""

import click

from cryptic_shell.base.text import printable
from cryptic_shell.cli.common.options import profile_option
from cryptic_shell.hosts.startup.script import SHELLS


@click.command("doctor")
@click.argument("shell", type=click.Choice(SHELLS), required=False)
@profile_option("Check this profile.  [default: the one that the start-up file names]")
def command(shell: str | None, profile: str | None) -> int:
    """Find out why there are no suggestions, and name the cure.

    It checks the start-up file of your shell, its plugins, your settings, the profile and the server. The
    exit status is 1 if anything is wrong.

    \b
    Examples:
      cryptic doctor
      cryptic doctor fish
    """
    from cryptic_shell.hosts.startup import checks
    from cryptic_shell.hosts.startup.files import login_shell
    from cryptic_shell.storage.profile import profile_folder

    shell = shell or login_shell()
    lines = checks.startup_lines(shell)
    profile = checks.hooked_profile(shell, lines) if profile is None else profile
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
            verdict = (
                click.style("FAIL", fg="red", bold=True)
                if cure
                else click.style("ok  ", fg="green")
            )
            click.echo(f"{verdict}  {topic}: {printable(what)}")
            if cure:
                click.echo(f"      cure: {printable(cure)}")
                is_well = False
    return 0 if is_well else 1
