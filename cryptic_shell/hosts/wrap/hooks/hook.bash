# Has bash tell `cryptic wrap` what it runs, how that ended, and what it could run next. reports.py
# reads it. It keeps to what bash 3.2 knows, as macOS ships that.
#
#   . hook.bash install
#   . hook.bash ran STATUS NUMBER  from PS0, before each command
#   . hook.bash ended STATUS       first in PROMPT_COMMAND, where that is needed; returns STATUS
#   . hook.bash prompt STATUS      last in PROMPT_COMMAND; fails if `install` is needed
#
# All but the first run in subshells, so that they change nothing and set off no DEBUG trap, by
# which other tools time the user's commands. Each of the two variables puts the other back, so
# either may be replaced. PS0 is exported, which brings the hook into the next bash.

# Only on the wrapper's own terminal: not in a pane of a tmux that was started from it. On macOS,
# /dev/fd/0 does not compare equal to the terminal.
if ! [[ $- == *i* && ${CRYPTIC_BASH_HOOK-} && ${CRYPTIC_WRAPPED-} ]] ||
    ! [[ /dev/fd/0 -ef $CRYPTIC_WRAPPED || $(command tty) == "$CRYPTIC_WRAPPED" ]]; then
    [[ ${1-} == ended ]] && return "$2"
    return 0
fi

__cryptic_version=$(( BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] ))
__cryptic_ps0='$({ builtin . "${CRYPTIC_HOOKS-}/hook.bash" ran $? \#; } 2>/dev/null)'
__cryptic_ended='{ (builtin . "${CRYPTIC_HOOKS-}/hook.bash" ended $?) && :; } 2>/dev/null'

# PS0 came in bash 4.4, and without promptvars it would be printed as it stands.
__cryptic_timing=late
if (( __cryptic_version >= 404 )) && builtin shopt -q promptvars; then
    __cryptic_timing=early
fi

if [[ ${1-} == install ]]; then
    if (PROMPT_COMMAND=); then  # it is read-only on some audited machines
        if (( __cryptic_version >= 501 )); then
            # A high index, to see the history after the user's own commands have shared it. PS0
            # assigns that element if it is gone: the value less itself expands to nothing.
            [[ ${PROMPT_COMMAND-} ]] && PROMPT_COMMAND[0]=${PROMPT_COMMAND//"$CRYPTIC_BASH_HOOK"/:}
            PROMPT_COMMAND[7770]=$CRYPTIC_BASH_HOOK
            __cryptic_ps0+='${CRYPTIC_BASH_HOOK+${CRYPTIC_BASH_HOOK#'
            __cryptic_ps0+='"${PROMPT_COMMAND[7770]:=$CRYPTIC_BASH_HOOK}"}}'
        elif [[ ${PROMPT_COMMAND-} != *"$CRYPTIC_BASH_HOOK"* ]]; then
            PROMPT_COMMAND+=$'\n'$CRYPTIC_BASH_HOOK
        fi
        # Before bash 5.1, the user's own commands would leave us their status. Without PS0, their
        # sharing of the history would hide which line has run.
        if [[ $__cryptic_version -lt 501 || $__cryptic_timing == late ]] &&
            [[ ${PROMPT_COMMAND-} != *"$__cryptic_ended"* ]]; then
            PROMPT_COMMAND=$__cryptic_ended$'\n'${PROMPT_COMMAND-}
        fi
    fi
    if [[ $__cryptic_timing == early && ${PS0-} != *"$__cryptic_ps0"* ]]; then
        builtin export PS0="$__cryptic_ps0${PS0-}"
    fi
    builtin unset __cryptic_version __cryptic_ps0 __cryptic_ended __cryptic_timing
    return 0
fi

__cryptic_report() {
    local field fields= newline=$'\n' tab=$'\t'
    for field; do
        field=${field//[%]/%25} field=${field//[;]/%3B}
        field=${field//$newline/%0A} field=${field//$tab/%09}
        fields+=";${field//[[:cntrl:]]/%00}"
    done
    builtin printf '\034\033]7770;%s;bash%s\007' "$CRYPTIC_MARK" "$fields" >|/dev/tty
}

# Whether bash has been told to remember nothing, or to save nothing of what it remembers.
__cryptic_is_history_off() {
    [[ ! -o history || ! $HISTFILE || $HISTFILE -ef /dev/null ]] && return 0
    local size
    for size in "$HISTSIZE" "$HISTFILESIZE"; do
        [[ $size == *0* && $size != *[1-9]* ]] && return 0
    done
    return 1
}

# bash itself decides what enters its history, so the newest entry is all that is reported. If that
# has not changed, the line was kept out, unless it repeats the entry: the wrapper looks at the
# screen for that. So an entry that must not be repeated is left out here.
__cryptic_drop_unwanted_entry() {
    local pattern patterns
    __cryptic_is_history_off && __cryptic_entry=
    [[ $HISTIGNORE ]] && IFS=: builtin read -ra patterns <<<"$HISTIGNORE"
    for pattern in "${patterns[@]}"; do
        [[ ${__cryptic_entry#*[0-9][ *] } == $pattern ]] && __cryptic_entry=
    done
}

__cryptic_report_names() {
    local __names __part __at __newline=$'\n'  # names that start with _ are not listed
    __names=$(
        builtin compgen -a; builtin echo =
        builtin compgen -bk -A function -X '_*'; builtin echo =
        builtin compgen -v -X '_*'
    )
    # In parts that are each one write, so that no background job can print into the middle of one.
    for (( __at = 0; __at < ${#__names}; __at += 900 )); do
        __part=${__names:__at:900}
        __cryptic_report names "${__part//$__newline/ }"
    done
    __cryptic_report paths "$PATH" "$CDPATH" "$HOME"
}

builtin set +eu
__cryptic_entry=$(HISTTIMEFORMAT= builtin history 1)

case $1 in
ran)
    __cryptic_drop_unwanted_entry
    __cryptic_report ran "$2" "$PWD" "$__cryptic_entry" "$3"
    ;;
ended)
    __cryptic_drop_unwanted_entry
    __cryptic_report ended "$2" "$__cryptic_entry" $$ $__cryptic_timing
    return "$2"
    ;;
prompt)
    __cryptic_report_names
    __cryptic_report prompt "$2" "$PWD" "$__cryptic_entry" $$
    [[ $PS0 == *"$__cryptic_ps0"* && $PROMPT_COMMAND != *"$CRYPTIC_BASH_HOOK"* ]]
    ;;
esac
