# Asking about the line, and drawing the answers after it: the ghost, and a fix or a notice on the
# row below.

typeset -gi _cryptic_asked=0   # the id of the one question that is under way, or 0
typeset -g _cryptic_question=  # its op; "stale" if another is due; empty once the line is entered
typeset -g _cryptic_typed=     # the line that the answers are for
typeset -gA _cryptic_ghost=() _cryptic_fix=()  # text, word, destructive
typeset -g _cryptic_notice=    # shown under the line until that changes
typeset -ga _cryptic_marks=()  # our part of region_highlight
typeset -gi _cryptic_is_searching=0
typeset -gi _cryptic_longest_question=2000  # characters; a longer line was pasted, not typed

# zsh 5.9 can label a mark as ours, and run a widget without making it LASTWIDGET.
typeset -g _cryptic_memo=
typeset -ga _cryptic_unseen=()
is-at-least 5.9 && _cryptic_memo=' memo=cryptic' _cryptic_unseen=(-f nolast)

# _cryptic_ask [OP]: about the line, by default for its ghost. Only one question is under way at a
# time, so that fast typing builds no queue.
_cryptic_ask() {
  emulate -L zsh
  local op=${1:-suggest}
  _cryptic_question=stale
  if (( _cryptic_asked )); then
    _cryptic_write
  elif (( $#_cryptic_typed <= _cryptic_longest_question )); then
    _cryptic_request_on_line $op "$_cryptic_typed" || return 0
    _cryptic_asked=$_cryptic_id _cryptic_question=$op
  fi
}

# _cryptic_on_answer KEY VALUE...: first comes the ghost, and then the fix is asked for.
_cryptic_on_answer() {
  _cryptic_asked=0
  case $_cryptic_question in
    suggest)
      _cryptic_ghost=("$@")
      _cryptic_ask fix
      ;;
    fix) _cryptic_fix=("$@") ;;
  esac
}

# The screen

# _cryptic_put STYLE TEXT: add to what is shown after the line.
_cryptic_put() {
  local -i start=$(( $#BUFFER + $#POSTDISPLAY ))
  POSTDISPLAY+=$2
  _cryptic_marks+=("$start $(( start + $#2 )) $1$_cryptic_memo")
}

_cryptic_erase() {
  emulate -L zsh
  (( $#_cryptic_marks )) || return 0
  # zsh moves the marks as the line is edited, so before 5.9 ours are known only by lying past its
  # end.
  local mark
  local -a kept
  for mark in $region_highlight; do
    if [[ -n $_cryptic_memo ]]; then
      [[ $mark == *$_cryptic_memo ]] || kept+=($mark)
    else
      [[ $mark == P* ]] || (( ${${=mark}[2]} <= $#BUFFER )) && kept+=($mark)
    fi
  done
  region_highlight=($kept)
  POSTDISPLAY= _cryptic_marks=()
}

_cryptic_has_ghost() {
  emulate -L zsh
  [[ $CONTEXT == start && $KEYMAP != vicmd ]] && (( CURSOR == $#BUFFER )) &&
    [[ $_cryptic_ghost[text] == "$BUFFER"?* ]]
}

_cryptic_draw() {
  emulate -L zsh
  _cryptic_erase
  _cryptic_put_advice
  # zsh-autocomplete keeps a copy of the colours, and goes back to it when it has listed its
  # completions.
  (( $+_autocomplete__region_highlight )) && _autocomplete__region_highlight=($region_highlight)
  return 0
}

_cryptic_put_advice() {
  [[ $CONTEXT == start && $BUFFER == "$_cryptic_typed" ]] || return 0
  (( _cryptic_is_searching )) && return 0
  local grey=fg=8 red=fg=red,bold
  (( ${terminfo[colors]:-0} >= 256 )) && grey=fg=244
  if (( ${terminfo[colors]:-0} < 16 )) || [[ -n $NO_COLOR ]]; then
    grey=underline red=bold
  fi
  grey=${CRYPTIC_GHOST_STYLE:-$grey}
  if _cryptic_has_ghost; then
    _cryptic_put $grey "${_cryptic_ghost[text]:$#BUFFER}"
    if (( $+_cryptic_ghost[destructive] )); then
      _cryptic_put none '  '
      _cryptic_put $red '! destructive'
    fi
  fi
  if [[ -n $_cryptic_notice ]]; then
    _cryptic_put none $'\n '$_cryptic_notice
  elif [[ -n $_cryptic_fix[text] ]]; then
    _cryptic_put none $'\n '
    (( $+_cryptic_fix[destructive] )) && _cryptic_put $red '! destructive '
    _cryptic_put none 'did you mean '
    _cryptic_put bold $_cryptic_fix[text]
    _cryptic_put none ' ?  '
    _cryptic_put $grey 'Shift-Tab fix'
  fi
  region_highlight+=($_cryptic_marks)
}

# The line editor's hooks

# A reply must not count as a key: repeated history searches look at LASTWIDGET, and kills and yanks
# at what the last widget said of itself.
_cryptic_refresh() {
  emulate -L zsh
  [[ $LASTWIDGET == *kill* ]] && zle -f kill
  (( YANK_ACTIVE )) && zle -f yank
  (( _cryptic_is_searching )) && return 0
  _cryptic_draw
  zle -R
}
zle -N .cryptic-refresh _cryptic_refresh

_cryptic_on_isearch_update() {
  emulate -L zsh
  _cryptic_is_searching=1
  _cryptic_erase
  return 0
}

_cryptic_on_isearch_exit() {
  emulate -L zsh
  _cryptic_is_searching=0
  return 0
}

_cryptic_on_line_init() {
  emulate -L zsh
  _cryptic_typed=$BUFFER _cryptic_ghost=() _cryptic_fix=() _cryptic_notice= _cryptic_marks=()
  _cryptic_is_searching=0 _cryptic_asked=0
  [[ $CONTEXT == start ]] || return 0
  _cryptic_precede_searches
  _cryptic_describe_shell || :  # only now, since any precmd hook may change PATH
  _cryptic_ask
  return 0
}

_cryptic_on_line_pre_redraw() {
  emulate -L zsh
  # zsh-syntax-highlighting has wrapped this hook if it was loaded late, and would wipe our colours
  # after it.
  if [[ $widgets[zle-line-pre-redraw] == user:_zsh_highlight_widget_* ]]; then
    zle -N zle-line-pre-redraw azhw:zle-line-pre-redraw
  fi
  if [[ $CONTEXT == start && $BUFFER != "$_cryptic_typed" ]]; then
    # While the user types along the ghost it stays, so that it does not flicker.
    [[ $BUFFER == "$_cryptic_typed"* && $_cryptic_ghost[text] == "$BUFFER"?* ]] || _cryptic_ghost=()
    _cryptic_typed=$BUFFER _cryptic_fix=() _cryptic_notice=
    _cryptic_ask
  fi
  _cryptic_draw
  return 0
}

_cryptic_on_line_finish() {
  emulate -L zsh
  _cryptic_erase
  _cryptic_ghost=() _cryptic_fix=() _cryptic_notice= _cryptic_question=
  [[ $CONTEXT == (start|cont) ]] && _cryptic_hold_hooks
  return 0
}
