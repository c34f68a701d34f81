# Requests and replies of the line protocol, which docs/serve.md describes. A request is kept until
# it is answered, so that it can be given to the next server if this one goes.

typeset -gi _cryptic_id              # of the last request
typeset -ga _cryptic_unanswered=()   # requests, oldest first; replies come in the same order
typeset -g _cryptic_unwritten=       # what the connection has had no room for yet
typeset -gA _cryptic_told=()         # the members of the op `shell`, as the server has them
typeset -g _cryptic_surroundings=    # true or false, as the server has it

# In bytes. Spelling a longer text as JSON would be felt at the prompt, and a server that is further
# behind is stuck.
typeset -gi _cryptic_longest_text=16000 _cryptic_most_unanswered=100000

# Sets REPLY to $1 as a JSON string.
_cryptic_quote() {
  emulate -L zsh -o extended_glob -o no_multibyte
  local MATCH MBEGIN MEND
  (( $#1 <= _cryptic_longest_text )) || return
  REPLY=\"${1//(#m)[\\\"$'\0'-$'\x1f']/\\u${(l:4::0:)$(( [##16] #MATCH ))}}\"
}

# _cryptic_request OP [MEMBERS]. Fails, rather than waits, if the server is far behind.
_cryptic_request() {
  emulate -L zsh
  [[ $_cryptic_state == closed ]] && _cryptic_connect
  [[ $_cryptic_state != off ]] || return
  (( ${(c)#_cryptic_unanswered} < _cryptic_most_unanswered )) || return
  _cryptic_unanswered+=("{\"id\":$(( ++_cryptic_id )),\"op\":\"$1\"${2:+,$2}}")
  _cryptic_unwritten+=$_cryptic_unanswered[-1]$'\n'
  _cryptic_write
}

# _cryptic_request_on_line OP TEXT [MEMBERS]
_cryptic_request_on_line() {
  local REPLY text
  _cryptic_quote "$2" && text=$REPLY && _cryptic_quote "$PWD" &&
    _cryptic_request $1 "\"text\":$text,\"cwd\":$REPLY${3:+,$3}"
}

# Write as much as there is room for. The rest goes with the next key or reply.
_cryptic_write() {
  emulate -L zsh -o no_multibyte
  [[ -n $_cryptic_to && -n $_cryptic_unwritten ]] || return 0
  local -a reply
  local -i piece=512  # bytes that surely fit once a descriptor is writable: PIPE_BUF
  [[ $OSTYPE == linux* ]] && piece=4096
  trap '' PIPE  # a server that has gone is noticed in reading
  while [[ -n $_cryptic_unwritten ]] && zselect -t 0 -w $_cryptic_to; do
    syswrite -o $_cryptic_to -- $_cryptic_unwritten[1,piece] || break
    _cryptic_unwritten=${_cryptic_unwritten:$piece}
  done
  return 0
}

# Put what a new server must know before the requests that no server has answered.
_cryptic_greet() {
  emulate -L zsh
  local member hello="\"default_language\":\"shell\",\"private\":$_cryptic_private,\"pid\":$$"
  hello+=',"program":"zsh","news":true'
  _cryptic_wants_surroundings && _cryptic_surroundings=true || _cryptic_surroundings=false
  hello+=",\"surroundings\":$_cryptic_surroundings"
  local -a first=("{\"id\":\"hello\",\"op\":\"hello\",$hello}")
  for member in ${(k)_cryptic_told}; do
    first+=("{\"id\":0,\"op\":\"shell\",\"$member\":$_cryptic_told[$member]}")
  done
  _cryptic_unanswered=($first ${_cryptic_unanswered:#*\"op\":\"(hello|shell)\"*})
  _cryptic_unwritten=${(F)_cryptic_unanswered}$'\n'
  _cryptic_write
}

_cryptic_wants_surroundings() {
  [[ ${(L)CRYPTIC_SURROUNDINGS} != (0|off|no|false) ]]
}

_cryptic_drop_requests() {
  _cryptic_unanswered=() _cryptic_unwritten= _cryptic_told=()
  _cryptic_asked=0 _cryptic_ghost=() _cryptic_fix=()
}

# One reply. It is picked apart by patterns, since zsh has no JSON parser and the server's spelling
# is known.
_cryptic_take() {
  emulate -L zsh -o extended_glob
  # With escaped quotes respelled, every quote that is left starts or ends a string.
  local json=${${1//\\\\/\\x5c}//\\\"/\\x22} key
  local id=${${json#*: }%%[,\}]*}
  local -a match mbegin mend
  local -A found
  for key in text word message warning error requests replies; do
    [[ $json == (#b)*\"$key\":\ \"([^\"]#)\"* ]] || continue
    # Half a surrogate pair stands for a byte of a name that is not UTF-8, and cannot be typed.
    [[ $match[1] == *\\ud[89a-f]* ]] || found[$key]=${(g::)match[1]}
  done
  [[ $json == *'"destructive": true'* ]] && found[destructive]=1

  if [[ $id == '"pipes"' ]]; then
    _cryptic_open_pipes "$found[requests]" "$found[replies]" || _cryptic_on_end
    return 0
  fi
  if [[ $id == '"hello"' && -n $found[error] ]]; then
    _cryptic_give_up $found[error]
    return
  fi
  # Ctrl-C can stop this function halfway, so earlier requests may still be listed.
  local start="{\"id\":$id,"
  local -i answered=$_cryptic_unanswered[(i)$start*]
  (( answered <= $#_cryptic_unanswered )) && _cryptic_unanswered[1,answered]=()
  (( $#_cryptic_unanswered )) || _cryptic_failures=0 _cryptic_delay=0 _cryptic_complaint=
  [[ -n $found[warning] ]] && _cryptic_warnings+=($found[warning])
  _cryptic_notice=${found[message]:-$_cryptic_notice}
  (( _cryptic_asked )) && [[ $id == $_cryptic_asked ]] && _cryptic_on_answer "${(@kv)found}"
  [[ $_cryptic_question == stale ]] && (( ! _cryptic_asked )) && _cryptic_ask
  return 0
}

# The shell is ending. If commands are still waiting for a server to start, one is run just for
# them.
_cryptic_hand_over() {
  emulate -L zsh
  (( ZSH_SUBSHELL )) && return 0
  _cryptic_read
  local -a records=(${(M)_cryptic_unanswered:#*\"op\":\"(send|settle|forget)\"*})
  [[ -z $_cryptic_to && -n $records && $_cryptic_private == false ]] || return 0
  (
    trap '' HUP
    builtin cd -q /
    print -rl -- $records |
      $_cryptic_command serve --profile=$_cryptic_profile --default-language=shell
  ) &>/dev/null &!
  return 0
}
