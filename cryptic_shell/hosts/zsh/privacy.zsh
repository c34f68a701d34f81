# The user's own switches: a line that zsh keeps out of its history file is not sent to the server.
# Only a duplicate is, since how often a line is typed is what there is to learn.

typeset -gi _cryptic_is_refused=1   # by a hook or a leading space, or not yet seen by our hook
typeset -ga _cryptic_held_hooks     # the user's zshaddhistory hooks, while ours stands in for them
typeset -ga _cryptic_usual_switches # those of _cryptic_is_history_off that have been on all along
(( $+_cryptic_had_prompt )) || typeset -gi _cryptic_had_prompt=0

# zsh tells nobody what a zshaddhistory hook has returned, and running one twice would repeat what
# it does. So from Enter until the line is stored our hook is the only one, and it runs the user's
# as zsh would have.
_cryptic_hold_hooks() {
  emulate -L zsh
  _cryptic_release_hooks
  if (( $+functions[zshaddhistory] )); then
    disable -f zshaddhistory
    _cryptic_held_hooks=(zshaddhistory)
  fi
  _cryptic_held_hooks+=(${zshaddhistory_functions:#_cryptic_on_history})
  zshaddhistory_functions=(_cryptic_on_history)
}

_cryptic_release_hooks() {
  emulate -L zsh
  (( $#_cryptic_held_hooks )) || return 0
  if [[ $_cryptic_held_hooks[1] == zshaddhistory ]]; then
    enable -f zshaddhistory
    shift _cryptic_held_hooks
  fi
  zshaddhistory_functions=($_cryptic_held_hooks $zshaddhistory_functions)
  _cryptic_held_hooks=()
}

# This runs under the user's options, because their hooks must.
_cryptic_on_history() {
  local _cryptic_status=$? _cryptic_verdict=0 _cryptic_is_public=0 _cryptic_hook
  typeset -g _cryptic_is_refused=1
  # Only here is a leading space still there under HIST_REDUCE_BLANKS. Another hook is still in
  # place only if something has replaced zle-line-finish, and what it returns cannot be known.
  [[ $1 != ' '* && ${zshaddhistory_functions[*]} == _cryptic_on_history ]] &&
    (( ! ${+functions[zshaddhistory]} )) && _cryptic_is_public=1
  for _cryptic_hook in '' "${_cryptic_held_hooks[@]}"; do
    _cryptic_release_hooks  # first, as a hook may add or remove hooks
    typeset -f -- "$_cryptic_hook" >/dev/null || continue
    () { return $1 } $_cryptic_status && :  # the last command's status, for the hook to see
    "$_cryptic_hook" "$@" || _cryptic_verdict=$(( _cryptic_verdict ? _cryptic_verdict : $? ))
  done
  typeset -g _cryptic_is_refused=$(( _cryptic_verdict || ! _cryptic_is_public ))
  return $_cryptic_verdict
}

# Under the user's options, as zsh matches it. A pattern that is not valid matches nothing.
_cryptic_is_ignored() {
  [[ -n ${HISTORY_IGNORE-} ]] && eval '[[ $1 == ${~HISTORY_IGNORE} ]]' 2>/dev/null
}

# Whether the user has turned history off. By default zsh has no file and saves nothing, and such a
# shell still learns. So the switches that stand that way count only if they are thrown after the
# first prompt.
_cryptic_is_history_off() {
  local -a switches
  (( $+HISTFILE )) || switches+=(no-file)
  (( SAVEHIST > 0 )) || switches+=(none-saved)
  [[ -o rcs || -o inc_append_history || -o inc_append_history_time || -o share_history ]] ||
    switches+=(not-saved-at-exit)
  (( _cryptic_had_prompt++ )) || _cryptic_usual_switches=($switches)
  _cryptic_usual_switches=(${_cryptic_usual_switches:*switches})
  (( $#switches > $#_cryptic_usual_switches )) && return 0

  # These are nobody's default.
  (( HISTSIZE <= 1 )) && return 0
  if (( $+HISTFILE )); then
    [[ -z $HISTFILE || -c $HISTFILE ]]  # as /dev/null is, or a link to it
  else
    (( SAVEHIST > 0 ))
  fi
}

# No variable tells of `fc -p`, but `fc -P` fails unless there is a list to pop. A subshell tries
# that.
_cryptic_is_history_pushed() {
  ( unset HISTFILE; builtin fc -P ) 2>/dev/null
}

# `alias pass=' pass'` is the usual way to keep one program's lines out.
_cryptic_has_hidden_alias() {
  [[ -o hist_ignore_space && -n ${(k)aliases[(R) *]} ]] || return
  local word before=';'
  for word in ${(z)1}; do
    # Only a word in a command's place is an alias.
    if [[ $before == (*[\;\&\|\(\{\!]|*=*|do|then|else|if|while|until|time) ]]; then
      [[ $aliases[$word] == ' '* ]] && return
    fi
    before=$word
  done
  return 1
}

# _cryptic_may_keep LINE PARSED, with the line as the history has it, and as zsh spells what will
# run.
_cryptic_may_keep() {
  _cryptic_is_ignored "$1" && return 1
  emulate -L zsh -o extended_glob
  [[ -o hist_no_store && $1 == (builtin |)((history|r)( *|)|fc -[a-zA-Z]#l*) ]] && return 1
  [[ -o hist_no_functions && $2 == [^[:space:]]##' () {'* ]] && return 1
  (( ! _cryptic_is_refused )) && ! _cryptic_has_hidden_alias $1 &&
    ! _cryptic_is_history_off && ! _cryptic_is_history_pushed
}
