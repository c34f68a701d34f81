# Telling the server what runs, how that ended, and what this shell could run next.

typeset -gi _cryptic_is_running=0  # a command has started since the last prompt

# Of a line that must stay in the shell, the server hears only that something runs.
_cryptic_before_command() {
  typeset -g _cryptic_is_running=1
  local _cryptic_line=
  [[ -n $1 ]] && _cryptic_may_keep "$1" "$2" && _cryptic_line="$1"
  emulate -L zsh
  _cryptic_read
  local REPLY
  _cryptic_pause_member
  _cryptic_request_on_line send "$_cryptic_line" $REPLY || _cryptic_request send '"text":""'
  return 0
}

_cryptic_before_prompt() {
  local statuses="$? ${pipestatus[*]}"
  emulate -L zsh
  _cryptic_release_hooks
  _cryptic_is_refused=1
  _cryptic_is_history_off || :  # it notes how the switches stand at the first prompt
  _cryptic_count_prompt
  _cryptic_read
  (( _cryptic_is_running )) && _cryptic_settle ${(s: :)statuses}
  local warning
  for warning in $_cryptic_warnings; do
    print -ru2 -- "cryptic: ${(V)warning}"
  done
  _cryptic_is_running=0 _cryptic_warnings=()
  return 0
}

# _cryptic_settle STATUS STAGE...: the line's exit status, and that of each stage of its last
# pipeline.
_cryptic_settle() {
  local REPLY
  _cryptic_pause_member
  _cryptic_request settle "\"status\":$1,\"pipeline\":[${(j:,:)argv[2,-1]}]${REPLY:+,$REPLY}"
}

# Only names are sent, never values, and only the lists that have changed.
_cryptic_describe_shell() {
  emulate -L zsh -o extended_glob
  local REPLY wanted=false
  _cryptic_wants_surroundings && wanted=true
  # Only the `hello` of a new connection can change that.
  [[ -n $_cryptic_to && $wanted != $_cryptic_surroundings ]] && _cryptic_hang_up
  [[ $wanted == true ]] || return
  _cryptic_quote "$PATH" && _cryptic_tell path $REPLY
  _cryptic_quote "$CDPATH" && _cryptic_tell cdpath $REPLY
  _cryptic_quote "$HOME" && _cryptic_tell home $REPLY
  _cryptic_tell_names aliases ${(k)aliases}
  _cryptic_tell_names functions ${(k)builtins} ${(k)reswords} ${(k)functions[(I)[^_]*]}
  _cryptic_tell_names variables ${(k)parameters[(R)*export*|(scalar|integer)(|-readonly)]}
}

# Names that nobody types are left out: those of completions and hooks, and any that would need
# quoting.
_cryptic_tell_names() {
  local -a names=(${(M)argv[2,-1]:#[[:alnum:].][[:alnum:]_.+-]#})
  local list=${(j:",":)names}
  (( $#list > _cryptic_longest_text )) && list=${${list[1,_cryptic_longest_text]}%\",*}
  _cryptic_tell $1 "[${list:+\"$list\"}]"
}

_cryptic_tell() {
  [[ $_cryptic_told[$1] != "$2" ]] && _cryptic_request shell "\"$1\":$2" && _cryptic_told[$1]=$2
}
