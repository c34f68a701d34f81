# The keys. Each action fails when it has nothing to do, and its key then does what it did before.

# _cryptic_set_line TEXT. A highlighter that was loaded before us has not wrapped our widgets, and
# would leave the colours of the old line.
_cryptic_set_line() {
  BUFFER="$1"
  CURSOR=$#BUFFER
  (( ! ${+functions[_zsh_highlight]} )) || _zsh_highlight || :
}

_cryptic_accept() {
  _cryptic_has_ghost && _cryptic_set_line "${_cryptic_ghost[text]}"
}

_cryptic_accept_word() {
  _cryptic_has_ghost || return
  local line="${_cryptic_ghost[word]-}"
  # The server's word ends behind the cursor if the user has typed ahead of it.
  [[ $line == "$BUFFER"?* ]] || () {
    emulate -L zsh -o extended_glob
    line=$BUFFER${(M)${_cryptic_ghost[text]:$#BUFFER}##[[:space:]]#[^[:space:]]#[[:space:]](#c0,1)}
  }
  _cryptic_set_line "$line"
}

_cryptic_apply_fix() {
  [[ -n ${_cryptic_fix[text]-} && $BUFFER == "$_cryptic_typed" ]] || return
  _cryptic_set_line "${_cryptic_fix[text]}"
}

_cryptic_forget() {
  emulate -L zsh
  _cryptic_has_ghost && _cryptic_request_on_line forget $_cryptic_ghost[text] || return
  _cryptic_ghost=() _cryptic_fix=()
  _cryptic_ask
}

zle -N cryptic-accept _cryptic_accept
zle -N cryptic-accept-word _cryptic_accept_word
zle -N cryptic-fix _cryptic_apply_fix
zle -N cryptic-forget _cryptic_forget

typeset -gi _cryptic_keys  # how many widgets have been preceded

# _cryptic_precede ACTION WIDGET OLD: WIDGET tries ACTION, and failing that does what OLD does now.
_cryptic_precede() {
  [[ $widgets[$3] == user:_cryptic_key_* ]] && return
  # Each gets a new name: when the start-up file is read again, OLD may be ours inside another
  # plugin's.
  local name=_cryptic_key_$(( ++_cryptic_keys ))
  zle -A $3 .$name  # with the dot, other plugins leave it alone
  functions[$name]="$1 || zle .$name -- \"\$@\""
  zle -N $2 $name
}

# history-substring-search draws the line that it has found, and then waits for a second, before zsh
# runs any hook. So the ghost is erased beforehand. It may be loaded at any time, and is preceded
# once.
typeset -ga _cryptic_searches=(history-substring-search-up history-substring-search-down)

_cryptic_precede_searches() {
  local name
  for name in $_cryptic_searches; do
    (( $+widgets[$name] )) || continue
    _cryptic_precede _cryptic_make_way $name $name
    _cryptic_searches=(${_cryptic_searches:#$name})
  done
}

_cryptic_make_way() {
  _cryptic_erase
  return 1
}

() {
  local name keymap key action old
  for name in forward-char vi-forward-char end-of-line vi-end-of-line; do
    _cryptic_precede _cryptic_accept $name $name
  done
  for name in forward-word emacs-forward-word vi-forward-word; do
    _cryptic_precede _cryptic_accept_word $name $name
  done

  # Only a subshell can catch what bindkey prints, and each takes a millisecond: so there is one for
  # all.
  local -a keys=('^[[1;3C' forward-word '^[[1;5C' forward-word)
  keys+=('^[[F' end-of-line '^[OF' end-of-line)
  keys+=('^[[Z' apply_fix '^[[3;2~' forget)
  local -a bound=(${(f)"$(
    for keymap in emacs viins; for key action in $keys; bindkey -M $keymap $key
  )"})
  for keymap in emacs viins; do
    for key action in $keys; do
      old=${bound[1]#* } name=_cryptic_${keymap}_$action
      shift bound
      if (( ! $+functions[_cryptic_$action] )); then
        # A widget of zsh's, for a key that often has none.
        [[ $old == undefined-key ]] && bindkey -M $keymap $key $action
      elif (( $+widgets[$old] )); then  # not the user's own macro
        _cryptic_precede _cryptic_$action $name $old
        bindkey -M $keymap $key $name
      fi
    done
  done
}
