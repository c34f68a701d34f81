# Has fish tell `cryptic wrap` what it runs, how that ended, and what it could run next. reports.py
# reads it. The wrapper puts this folder on XDG_DATA_DIRS, so that every fish under it finds the
# file, as after `exec fish`.

# Only on the wrapper's own terminal: not in a pane of a tmux that was started from it.
if status is-interactive; and not functions -q __cryptic_report; and test "$CRYPTIC_WRAPPED" = (tty)
    function __cryptic_report
        set -l fields (string escape --style=url -- $argv | string join ';')
        printf '\034\e]7770;%s;fish;%s\a' $CRYPTIC_MARK $fields >/dev/tty
    end

    function __cryptic_stopped_jobs
        jobs | string match -- '*'\t(_ stopped)\t'*' | count # in the user's language
    end

    function __cryptic_prompt --on-event fish_prompt
        set -l last $status
        # fish keeps the status that it had when a job is stopped. Other shells say 148.
        if set -q __cryptic_stopped; and test (__cryptic_stopped_jobs) -gt $__cryptic_stopped
            set last 148
        end
        set -e __cryptic_stopped

        set -l names (abbr --list) = (functions --names) (builtin --names) =
        set -a names (set --names | string match -v '_*')
        if test "$PATH $CDPATH $names" != "$__cryptic_told"
            set -g __cryptic_told "$PATH $CDPATH $names"
            __cryptic_report names "$names"
            __cryptic_report paths "$PATH" "$CDPATH" "$HOME"
        end
        __cryptic_report prompt $last $PWD '' $fish_pid
    end

    function __cryptic_is_history_off
        set -l session fish
        set -q fish_history; and set session "$fish_history"
        test -n "$fish_private_mode"
        or test -z "$session"
        or test -c "$__fish_user_data_dir/$session"_history # a link to /dev/null
    end

    function __cryptic_ran --on-event fish_preexec --argument-names line
        set -g __cryptic_stopped (__cryptic_stopped_jobs)
        if __cryptic_is_history_off
            set line ''
        else if functions -q fish_should_add_to_history; and not fish_should_add_to_history $line
            set line ''
        end
        __cryptic_report ran 0 $PWD "$line" 0
    end
end
