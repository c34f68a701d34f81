# cryptic-shell inside zsh. `cryptic init zsh` and the line that `cryptic setup` writes both run
#
#   source cryptic.zsh PYTHON [PROFILE [PRIVATE [FOLDER]]]
#
# where PYTHON has the package, PRIVATE is true or false, and FOLDER stands in for $CRYPTIC_HOME.
# That line stays in start-up files from one release to the next, so the arguments must keep their
# meaning.
#
# The shell never waits for the server. What the user, the server or a file's name says is only ever
# assigned, compared and shown, never evaluated. Every hook returns 0, or zsh would skip the user's
# hooks that come after it.

# The code is in other files, so that it is read without the user's aliases and options.
() {
  \builtin emulate -L zsh -o no_aliases
  \builtin source "${1:h}/start.zsh" "${@:2}"
} "${(%):-%x}" "$@"
