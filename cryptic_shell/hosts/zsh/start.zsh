# Loading the parts, and hooking them into the shell. The arguments are those of cryptic.zsh.

[[ -o interactive && -o zle ]] || return 0
[[ -x $1 ]] && zmodload zsh/parameter zsh/system zsh/zleparameter zsh/zselect || return
autoload -Uz add-zsh-hook add-zle-hook-widget is-at-least

(( $+functions[_cryptic_hang_up] )) && _cryptic_hang_up  # the start-up file is being read again

typeset -g _cryptic_profile=${2:-zsh} _cryptic_private=${3:-false}

# How to run `cryptic`. It says where profiles live as of now, so that a later server finds the same
# ones. Without -P, a Python file in the shell's directory could be imported in place of one of
# ours.
typeset -ga _cryptic_command
() {
  local folder=${${2:-$CRYPTIC_HOME}/#\~\//$HOME/}
  _cryptic_command=(env CRYPTIC_HOME=${folder:+${folder:a}} XDG_DATA_HOME=$XDG_DATA_HOME HOME=$HOME)
  _cryptic_command+=($1 -P -m cryptic_shell)
} $1 $4

() {
  local part
  for part in connection requests pause privacy recording ghost keys; do
    source $1/$part.zsh
  done
} ${${(%):-%x}:h}

# This waits for the first prompt, so that the rest of the start-up file can neither replace our
# hooks nor wrap them in its own.
_cryptic_hook_editor() {
  emulate -L zsh
  local hook
  for hook in isearch-update isearch-exit line-init line-pre-redraw line-finish; do
    # zsh-syntax-highlighting would wipe our colours after any widget whose name has no leading dot.
    zle -N .cryptic-$hook _cryptic_on_${hook//-/_}
    add-zle-hook-widget $hook .cryptic-$hook || :
  done
  add-zsh-hook -d precmd _cryptic_hook_editor
  return 0
}

add-zsh-hook precmd _cryptic_hook_editor
add-zsh-hook precmd _cryptic_before_prompt
add-zsh-hook preexec _cryptic_before_command
add-zsh-hook zshaddhistory _cryptic_on_history
add-zsh-hook zshexit _cryptic_hand_over
add-zsh-hook zshexit _cryptic_remove_marker
_cryptic_connect
return 0
