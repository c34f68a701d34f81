# Reaching a server. In order: the socket that another terminal has noted; the socket of a shared
# server that is started in the background; a child of this shell, on pipes.
#
# A crash, an upgrade and an idle exit all look the same, as the end of the input. The next request
# then starts from the top.

# The states: closed; starting a server; moving from its socket to its pipes; shared; child; off for
# a while.
typeset -g _cryptic_state=closed
typeset -g _cryptic_to= _cryptic_from=  # descriptors; for a socket, the same one
typeset -g _cryptic_unread=             # the start of a reply
typeset -g _cryptic_complaint=          # what a server that could not start has said
typeset -ga _cryptic_warnings=()        # printed before the next prompt
typeset -gi _cryptic_failures=0         # connections lost since a server last answered everything
typeset -gi _cryptic_delay=0            # prompts from the last time of giving up to the next try
typeset -gi _cryptic_delay_left=0

# Failures after which a child is tried, and after which that is given up. An upgrade takes one.
typeset -gi _cryptic_shared_tries=3 _cryptic_all_tries=5

_cryptic_connect() {
  emulate -L zsh
  local REPLY
  if (( _cryptic_failures >= _cryptic_all_tries )); then
    _cryptic_give_up "${_cryptic_complaint:-the server keeps stopping}"
  elif (( _cryptic_failures >= _cryptic_shared_tries )) || ! zmodload -s zsh/net/socket; then
    _cryptic_start_child || _cryptic_give_up 'cannot make a pipe in $TMPDIR or /tmp'
  elif ! { _cryptic_noted_socket && _cryptic_open_socket $REPLY }; then
    _cryptic_spawn starting --listen </dev/null
  fi
}

# Working out the socket's path takes Python, so each terminal that learns it leaves a note beside
# it: the command that it holds for, and the path. Sets REPLY.
_cryptic_noted_socket() {
  local parent note
  for parent in $XDG_RUNTIME_DIR $TMPDIR /tmp; do
    note=$parent/cryptic-shell-$UID/zsh-$_cryptic_profile
    _cryptic_is_private ${note:h} && [[ -r $note ]] || continue
    note=$(<$note)
    REPLY=${note##*$'\n'}
    [[ $note == "$_cryptic_command"$'\n'* ]] && return
  done
  return 1
}

_cryptic_note_socket() {
  { print -rl -- "$_cryptic_command" $1 >|${1:h}/zsh-$_cryptic_profile } 2>/dev/null
}

# Anybody can make a folder of our name in /tmp, and would then be sent every command.
_cryptic_is_private() {
  local -a found=($1(N/Uf700))
  (( $#found ))
}

# zsh hands a socket down to every command that it runs, which could then ask for the user's
# history. Only what `sysopen` has opened can be kept back. macOS lets that open the socket again;
# elsewhere the server is asked for two pipes, and hangs up the socket as it names them.
_cryptic_open_socket() {
  local REPLY socket
  _cryptic_is_private ${1:h} && [[ -O $1 ]] && zsocket $1 2>/dev/null || return
  # It comes as descriptor 3 or so, and those below 10 are the user's.
  exec {socket}<&$REPLY {REPLY}<&-
  if sysopen -rw -o cloexec -u _cryptic_from /dev/fd/$socket 2>/dev/null; then
    exec {socket}<&-
    _cryptic_to=$_cryptic_from _cryptic_state=shared
    _cryptic_greet
  else
    _cryptic_from=$socket _cryptic_state=moving
    trap '' PIPE  # a server that has gone is noticed in reading
    syswrite -o $socket "{\"id\":\"pipes\",\"op\":\"pipes\",\"pid\":$$}"$'\n'
  fi
  zle -F $_cryptic_from _cryptic_on_reply
}

# _cryptic_open_pipes REQUESTS REPLIES. A pipe that is opened one way waits for its other end, and
# the server may have gone by now. So each is opened both ways first.
_cryptic_open_pipes() {
  local both
  _cryptic_hang_up
  {
    sysopen -rw -o cloexec -u _cryptic_to "$1" && sysopen -rw -o cloexec -u both "$2" || return
    sysopen -r -o cloexec -u _cryptic_from "$2"
    exec {both}<&-
  } 2>/dev/null
  [[ -n $_cryptic_from ]] || return
  _cryptic_state=shared
  zle -F $_cryptic_from _cryptic_on_reply
  _cryptic_greet
}

# _cryptic_spawn STATE [OPTION]: run `cryptic serve`, and listen to what it prints. It is neither a
# job nor the coprocess, which are the user's.
_cryptic_spawn() {
  sysopen -r -o cloexec -u _cryptic_from <(
    trap '' INT QUIT HUP TSTP
    builtin cd -q /
    exec $_cryptic_command serve --profile=$_cryptic_profile $2 2>&1
  ) || return
  _cryptic_state=$1
  zle -F $_cryptic_from _cryptic_on_reply
}

# The child ends when the shell's end of the pipe closes.
_cryptic_start_child() {
  local folder requests
  folder=$(command mktemp -d ${TMPDIR:-/tmp}/cryptic.XXXXXX 2>/dev/null) ||
    folder=$(command mktemp -d /tmp/cryptic.XXXXXX) || return
  # For reading too, or opening it would wait for a reader.
  command mkfifo $folder/pipe &&
    sysopen -rw -o cloexec -u _cryptic_to $folder/pipe &&
    sysopen -r -o cloexec -u requests $folder/pipe
  command rm -rf -- $folder
  [[ -n $requests ]] || return
  _cryptic_spawn child <&$requests
  exec {requests}<&-
  _cryptic_greet
}

_cryptic_hang_up() {
  emulate -L zsh
  [[ -n $_cryptic_to && $_cryptic_to != $_cryptic_from ]] && exec {_cryptic_to}>&-
  if [[ -n $_cryptic_from ]]; then
    zle -F $_cryptic_from 2>/dev/null
    [[ $_cryptic_from == "$_cryptic_polled" ]] || exec {_cryptic_from}<&-
  fi
  _cryptic_to= _cryptic_from= _cryptic_unread= _cryptic_state=closed
}

# The cause may pass, as when an upgrade is half done. So try again after 2 prompts, then 4, then 8.
_cryptic_give_up() {
  _cryptic_hang_up
  _cryptic_drop_requests
  (( _cryptic_delay )) || _cryptic_warnings+=("$1; suggestions are off in this shell")
  _cryptic_state=off _cryptic_failures=0 _cryptic_complaint=
  (( _cryptic_delay = _cryptic_delay ? 2 * _cryptic_delay : 2 ))
  _cryptic_delay_left=$_cryptic_delay
}

_cryptic_count_prompt() {
  [[ $_cryptic_state == off ]] && (( --_cryptic_delay_left <= 0 )) && _cryptic_state=closed
  return 0
}

# The line editor calls this when descriptor $1 has something to read.
_cryptic_on_reply() {
  emulate -L zsh
  # zsh-autocomplete runs an editor in a subshell, which must not take our replies.
  if (( ZSH_SUBSHELL )); then
    zle -F $1
    return 0
  fi
  # zsh stops polling a descriptor that has hung up, and so also a new one of the same number. Hence
  # this one stays open until its successor has been opened.
  local _cryptic_polled=$1
  _cryptic_read
  [[ $_cryptic_polled == "$_cryptic_from" ]] || exec {_cryptic_polled}<&-
  zle .cryptic-refresh -w $_cryptic_unseen
  return 0
}

# Take in what has come, without waiting.
_cryptic_read() {
  emulate -L zsh
  local chunk line
  while [[ -n $_cryptic_from ]]; do
    # In a list, so that a failure does not run the user's TRAPZERR.
    sysread -t 0 -s 65536 -i $_cryptic_from chunk && :
    case $? in
      0) _cryptic_unread+=$chunk ;;
      4) break ;;  # nothing more yet
      *) _cryptic_on_end ;;
    esac
    while [[ $_cryptic_unread == *$'\n'* ]]; do
      line=${_cryptic_unread%%$'\n'*}
      _cryptic_unread=${_cryptic_unread:$#line+1}
      case $_cryptic_state:$line in
        *:'{"id": '*) _cryptic_take $line ;;
        *:'{"event": '*) [[ -n $_cryptic_question ]] && _cryptic_ask ;;
        *:'cryptic: '*) _cryptic_complaint=${line#cryptic: } ;;
        starting:/*)
          _cryptic_hang_up
          _cryptic_note_socket $line
          _cryptic_open_socket $line || _cryptic_on_end
          ;;
      esac
    done
  done
  _cryptic_write
}

_cryptic_on_end() {
  (( ++_cryptic_failures ))
  # If `--listen` has failed, no socket can be made, and a child is tried at once.
  [[ $_cryptic_state == starting ]] && _cryptic_failures=$_cryptic_shared_tries
  _cryptic_hang_up
  (( $#_cryptic_unanswered )) && _cryptic_connect
}
