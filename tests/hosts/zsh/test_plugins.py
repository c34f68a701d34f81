"""Beside other plugins. The stand-ins do just what the real ones do to the line's display."""

from tests.hosts.zsh.terminal import CLEAR
from tests.support.screen import UP

GREY = "808080"

# zsh-autocomplete copies the colours at each redraw, and puts them back when its list has come.
AUTOCOMPLETE = """
    save() { typeset -ga _autocomplete__region_highlight=("$region_highlight[@]") }
    listed() {
        region_highlight=("$_autocomplete__region_highlight[@]"); zle -R
        print -n '\\e]0;listed\\a'
    }
    zle -N save; zle -N listed
    autoload add-zle-hook-widget; add-zle-hook-widget line-pre-redraw save
    mkfifo ~/list; exec {list}<>~/list
    take() { read -u $list; zle listed }; zle -F $list take
"""

# history-substring-search shows its find, and waits for a key before it returns.
SUBSTRING_SEARCH = """
    history-substring-search-up() { BUFFER="$WIDGET ($POSTDISPLAY)"; CURSOR=99; zle -R; read -k }
    zle -N history-substring-search-up; bindkey '^[[A' history-substring-search-up
"""


def test_the_ghost_stays_grey_when_autocomplete_has_listed(zsh, home):
    with zsh(AUTOCOMPLETE) as screen:
        screen.send("echo o")
        screen.shows("echo o", "ne two three")
        (home / "list").write_text("done\n")
        screen.wait(lambda: b"]0;listed" in screen.raw)
        assert screen.colours("> echo one")[-2:] == [GREY] * 2


def test_no_ghost_stays_behind_a_line_that_substring_search_has_found(zsh):
    with zsh(after=SUBSTRING_SEARCH) as screen:
        screen.send(CLEAR + "git pu")
        screen.shows("git pu", "sh origin main")
        screen.send(UP)
        screen.shows("history-substring-search-up ()")
