# Puts an interactive fish under `cryptic wrap`. `cryptic init fish` and the line that
# `cryptic setup` writes both run
#
#   source init.fish PYTHON [PROFILE [PRIVATE [FOLDER]]]
#
# That line stays in start-up files from one release to the next, so the arguments must keep their
# meaning. plan.py then prints how to start this shell again, wrapped, or else nothing.

if status is-interactive; and isatty stdout; and test "$TERM" != dumb
    # Our own input may be the pipe from `cryptic init`, but a command substitution has the shell's.
    set -l terminal (command tty)
    set -q CRYPTIC_WRAPPER; or set -l CRYPTIC_WRAPPER $fish_pid
    if not test -c "$terminal"
        # commands come from a file or a pipe
    else if test "$CRYPTIC_WRAPPED" = $terminal
        and command sh -c 'kill -0 "$0"' $CRYPTIC_WRAPPER 2>/dev/null
        # Wrapped already. The wrapper must be alive, since a terminal's name is given out again.
    else if test "$CRYPTIC_UNWRAPPED" = $fish_pid
        # the wrapper has just failed in this process
    else if jobs -q
        echo 'cryptic: this shell has jobs, so suggestions start with the next terminal' >&2
    else
        set -l moment start
        status stack-trace | string match -q '*during startup*'; or set moment later
        set -l login (status is-login; and echo true; or echo false)
        set -q argv[2]; or set argv[2] fish
        set -q argv[3]; or set argv[3] false
        set -q argv[4]; or set argv[4] "$CRYPTIC_HOME"
        set -l planning 'from cryptic_shell.hosts.startup.plan import main; main()'
        # Through `env`, since fish takes many lines to say that a program is missing.
        set -l plan (
            command env CRYPTIC_HOME=$argv[4] $argv[1] -P -c $planning \
                fish $argv[2..3] (status fish-path) $fish_pid $moment $login 2>/dev/null |
                string collect
            test $pipestatus[1] = 0; or echo 'cryptic: cannot start; install it again' >&2
        )
        # The terminal is taken from our output. After `su` it may not be opened by its name.
        test -n "$plan"; and eval "$plan 0<&1"
    end
end
true
