"""Which code page a text is in that is not Unicode, judged by whether its words could be words.

Windows-1252 is given up only where its reading is plainly wrong, and one other reading is better than all the rest.
"""

import codecs
import re
from collections.abc import Callable, Collection
from itertools import pairwise
from typing import NamedTuple

WESTERN = "windows-1252"

_JOINERS = "’‘´·–—…°ºª×÷«»“”„®©™€§•µ½²¿№\xa0\xad"
"""What stands between two letters in sound text."""
_LETTER = r"[^\W\d_²³¹¼½¾ºªµ]"
_SIGN_IN_A_WORD = re.compile(
    rf"{_LETTER}(?:[^\w{_JOINERS}]|[³¹¼¾])+{_LETTER}|[a-z]‚|^[£¯¥¦¬](?:ó|[a-z]{{3}})|^[¶’][α-ω]|[─-▓]"
)
_SLAVIC_IN_WESTERN = re.compile(r"[øèìù][áíý]|[áíý][øèì]|è[eoy]|^èa")
"""How ř, č, ě and ů show in Windows-1252."""


def _is_latin(part: str) -> bool:
    return not any(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(part))


def _is_western(part: str) -> bool:
    return _is_latin(part) and not _SLAVIC_IN_WESTERN.search(part.lower())


def _is_unmixed(part: str) -> bool:
    return not re.search("[A-Za-z]", part) and (part.isupper() or part[1:] == part[1:].lower())


def _is_cyrillic(part: str) -> bool:
    has_vowel = len(part) < 3 or part.isupper() or re.search("[аеёиоуыэюяєіїръ]", part.lower())
    return _is_unmixed(part) and bool(has_vowel) and not re.match("[ъыь]|й[^ое]", part.lower())


def _is_greek(part: str) -> bool:
    has_accent = len(part) < 5 or part.isupper() or re.search("[άέήίόύώΐ]", part.lower())
    return _is_unmixed(part) and bool(has_accent) and not re.search("ς.|..σ$", part)


class Script(NamedTuple):
    alphabets: str
    """Each language's letters beyond ASCII. A word keeps to one language's."""
    is_word: Callable[[str], bool]
    is_latin: bool = True


_WEST = Script(
    "àâæçéèêëîïôœùûüÿ äöüßéèàç áéíóúñüïçàèò áàâãçéêíóôõúü àèéìíîòóùú åäöæøéüèóòô áéíóúýðþæöø äöõüšžå áéíóúàèëïöüê",
    _is_western,
)
_CENTRAL = Script("ąćęłńóśźż áčďéěíňóřšťúůýžöü áäčďéíĺľňóôŕšťúýž áéíóöőúüű čćđšž ăâîşţ äöüßé çë", _is_latin)
_BALTIC = Script("ąčęėįšųūž āčēģīķļņšūž äöõüšžé", _is_latin)
_CYRILLIC = Script("абвгдеёжзийклмнопрстуфхцчшщъыьэюяђєіїјљњћўџґѓќѕ", _is_cyrillic, is_latin=False)
_GREEK = Script("αβγδεζηθικλμνξοπρςστυφχψωάέήίόύώϊϋΐ", _is_greek, is_latin=False)


class CodePage(NamedTuple):
    label: str
    script: Script | None = None
    """Without one, it is read only when it is chosen."""
    fewest_words: int = 2
    """A rare code page takes more evidence."""


CODE_PAGES = {
    WESTERN: CodePage("Western European", _WEST),
    "macintosh": CodePage("Western European, Mac", _WEST, 5),
    "ibm850": CodePage("Western European, DOS", _WEST, 5),
    "windows-1250": CodePage("Central European", _CENTRAL),
    "iso-8859-2": CodePage("Central European", _CENTRAL),
    "ibm852": CodePage("Central European, DOS", _CENTRAL, 5),
    "windows-1257": CodePage("Baltic", _BALTIC, 5),
    "windows-1254": CodePage("Turkish"),
    "windows-1251": CodePage("Cyrillic", _CYRILLIC),
    "koi8-r": CodePage("Cyrillic", _CYRILLIC, 5),
    "ibm866": CodePage("Cyrillic, DOS", _CYRILLIC, 5),
    "windows-1253": CodePage("Greek", _GREEK),
    "iso-8859-7": CodePage("Greek", _GREEK),
    "windows-1255": CodePage("Hebrew"),
    "windows-1256": CodePage("Arabic"),
    "cp932": CodePage("Japanese"),
    "gb18030": CodePage("Simplified Chinese"),
    "big5": CodePage("Traditional Chinese"),
    "cp949": CodePage("Korean"),
}


def code_page_called(label: str) -> str:
    """Our name for it, such as "windows-1250" for "CP1250", or ""."""
    try:
        codec = codecs.lookup(label).name
    except (LookupError, ValueError):
        return ""
    return next((name for name in CODE_PAGES if codecs.lookup(name).name == codec), "")


def words_in(sample: Collection[bytes], code_page: str) -> list[str]:
    """Its words that are not ASCII. There are none if the sample cannot be in this code page."""
    try:
        text = b" ".join(sample).decode(code_page)
    except UnicodeDecodeError:
        return []
    words = [] if re.search("[\x80-\x9f]", text) else re.findall("[A-Za-z\xa0-\U0010ffff]+", text)
    return list(dict.fromkeys(word for word in words if not word.isascii()))


def evident(sample: Collection[bytes]) -> str:
    """The code page that the sample is plainly in, if that is not Windows-1252, or else ""."""
    if (western := words_in(sample, WESTERN)) and not _score(_WEST, western)[0]:
        return ""
    scripts = {name: page.script for name, page in CODE_PAGES.items() if page.script}
    readings = {name: words for name in scripts if (words := words_in(sample, name))}
    scores = {name: _score(scripts[name], words) for name, words in readings.items()}
    total = max(map(len, readings.values()), default=0)
    western_faults, _ = scores.pop(WESTERN, (total, 0))
    scores = {name: score for name, score in scores.items() if total >= CODE_PAGES[name].fewest_words}
    # One odd word proves nothing, and nor do a few among many.
    if western_faults < max(2, total / 10) or not scores:
        return ""
    best = min(scores, key=scores.__getitem__)
    has_rival = any(score == scores[best] and readings[name] != readings[best] for name, score in scores.items())
    return "" if has_rival or scores[best][0] > min(western_faults / 4, total / 10) else best


def _score(script: Script, words: list[str]) -> tuple[int, int]:
    """How many cannot be words, and how many are foreign to the language that fits best."""
    # Without a capitalised word, Hebrew would pass for Cyrillic, and one Cyrillic code page for another.
    if not script.is_latin and not any(len(word) > 2 and word.istitle() for word in words):
        return len(words), 0
    alphabets = [set(alphabet) for alphabet in script.alphabets.split()]

    parts = {word: re.findall(f"{_LETTER}+", word) for word in words}

    def is_sound(word: str) -> bool:
        lacks_ascii = len("".join(parts[word])) > 2 and not re.search("[A-Za-z]", word)
        if _SIGN_IN_A_WORD.search(word) or (script.is_latin and lacks_ascii):
            return False
        accented = (part for part in parts[word] if not part.isascii())
        return all(script.is_word(part) and any(_accented(part) <= one for one in alphabets) for part in accented)

    faults = sum(not is_sound(word) for word in words)
    letters = [_accented("".join(found)) for found in parts.values()]
    return faults, min(sum(not used <= alphabet for used in letters) for alphabet in alphabets)


def _accented(text: str) -> set[str]:
    return {letter for letter in text.lower() if not letter.isascii()}
