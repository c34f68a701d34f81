"""What the keys of a QWERTY keyboard give while another layout is switched on."""

from collections.abc import Iterator

_QWERTY = "qwertyuiop[] asdfghjkl;' zxcvbnm,./"
# The same keys in the same order.
_LAYOUTS = {
    "Russian": "йцукенгшщзхъ фывапролджэ ячсмитьбю.",
    "Ukrainian": "йцукенгшщзхї фівапролджє ячсмитьбю.",
    "Greek": ";ςερτυθιοπ[] ασδφγηξκλ΄' ζχψωβνμ,./",
    "Hebrew": "/'קראטוןםפ][ שדגכעיחלךף, זסבהנמצתץ.",
    "Thai": "ๆไำพะัีรนยบล ฟหกดเ้่าสวง ผปแอิืทมใฝ",
    "German": "qwertzuiopü+ asdfghjklöä yxcvbnm,./",
    "French": "azertyuiop^$ qsdfghjklmù wxcvbn,;:!",
    "Dvorak": "',.pyfgcrl/= aoeuidhtns- ;qjkxbmwvz",
}


def on_qwerty(line: str) -> Iterator[str]:
    """What the same keys would have given, for each layout that could have given `line`.

    >>> next(on_qwerty("пше ыефегы"))
    'git status'
    """
    letters = {character for character in line.lower() if character.isalpha()}
    for keys in _LAYOUTS.values():
        if letters <= set(keys):
            meant = dict(zip(keys, _QWERTY, strict=True))
            capitals = {key.upper(): meant[key].upper() for key in keys if key.isalpha()}
            yield line.translate(str.maketrans(capitals | meant))
