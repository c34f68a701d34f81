# `cryptic pause` makes the file that $CRYPTIC_TERMINAL names. hosts/serve/pause.py says how that
# variable is handed down.

typeset -g _cryptic_own_marker  # that file, if this shell is the first of ours in its terminal

() {
  [[ $CRYPTIC_TERMINAL == "$TTY":?* ]] && return
  local parent
  for parent in $XDG_RUNTIME_DIR $TMPDIR /tmp; do
    [[ -w $parent ]] && break
  done
  _cryptic_own_marker=${parent:a}/cryptic-shell-$UID/paused-$$-$RANDOM$RANDOM
  export CRYPTIC_TERMINAL=$TTY:$_cryptic_own_marker
}
typeset -g _cryptic_marker=${CRYPTIC_TERMINAL#*:}

# Sets REPLY to the member that keeps a line from being recorded, or to nothing.
_cryptic_pause_member() {
  REPLY=
  [[ -e $_cryptic_marker ]] && REPLY='"private":true'
  return 0
}

_cryptic_remove_marker() {
  emulate -L zsh
  (( ! ZSH_SUBSHELL )) && [[ -e $_cryptic_own_marker ]] && command rm -f -- $_cryptic_own_marker
  return 0
}
