"""Suggestions at another program's prompt, drawn over the line of its own editor.

`run` starts the program; `new_terminal` does so for a shell that `cryptic setup` has set up. Both
hand over to the `loop`, whose `relay` passes bytes both ways. All else happens on the side:

    process/    the program's pty, the user's terminal, and how we look to that terminal
    programs/   which programs get suggestions, and from which profile
    hooks/      what makes bash and fish say what they run
    screen/     a copy of the screen, and the ghost that is drawn over the real one
    reading/    finding the line that is being typed, and telling the server what ran
    editor/     our own editor, for a host that has none

pipes/ is another way altogether, for a system that has no pty.

Every bash or fish terminal has a wrapper of its own, so each import here is paid for many times in
memory. A test lists the modules that must stay out.
"""
