# Read by a wrapped bash in place of the user's start-up file, so that the hook comes after all that
# is in that file.
__cryptic_rc=$CRYPTIC_RC
unset CRYPTIC_RC
if [[ -e $__cryptic_rc ]]; then . "$__cryptic_rc"; fi
unset __cryptic_rc
{ builtin . "$CRYPTIC_HOOKS/hook.bash" install || :; } 2>/dev/null
