# Puts an interactive bash under `cryptic wrap`. `cryptic init bash` and the line that
# `cryptic setup` writes both run
#
#   source init.bash PYTHON [PROFILE [PRIVATE [FOLDER]]]
#
# That line stays in start-up files from one release to the next, so the arguments must keep their
# meaning. plan.py then prints how to start this shell again, wrapped, or else nothing.

if [[ $- != *i* || -n ${BASH_EXECUTION_STRING+set} || ! -t 0 || ! -t 1 || ${TERM-} == dumb ]]; then
    :  # a script, `bash -c`, scp, or an editor's shell
elif [[ -n ${CRYPTIC_WRAPPED-} && $(command tty) == "$CRYPTIC_WRAPPED" ]] &&
    builtin kill -0 "${CRYPTIC_WRAPPER:-$$}" 2>/dev/null; then
    # Wrapped already. The wrapper must be alive, since a terminal's name is given out again.
    if [[ -r ${CRYPTIC_HOOKS-}/hook.bash ]]; then
        builtin . "$CRYPTIC_HOOKS/hook.bash" install 2>/dev/null || :
    fi
elif [[ ${CRYPTIC_UNWRAPPED-} != "$$" ]]; then  # or the wrapper has just failed in this process
    if [[ " ${BASH_LINENO[*]}" == *' 0' ]]; then  # bash itself has sourced the outermost file
        __cryptic_moment=start
    elif [[ -z $(builtin jobs -p) ]]; then
        __cryptic_moment=later
        builtin history -a 2>/dev/null || :
    else
        builtin echo 'cryptic: this shell has jobs, so suggestions start with the next terminal' >&2
        return 0
    fi
    builtin shopt -q login_shell && __cryptic_login=true || __cryptic_login=false
    builtin eval "$(
        [[ -n ${4-} ]] && builtin export CRYPTIC_HOME="$4"
        "$1" -P -c 'from cryptic_shell.hosts.startup.plan import main; main()' bash "${2:-bash}" \
            "${3:-false}" "$BASH" $$ $__cryptic_moment $__cryptic_login 2>/dev/null ||
            builtin echo 'cryptic: cannot start; install it again' >&2
    )"
    builtin unset __cryptic_moment __cryptic_login
fi
