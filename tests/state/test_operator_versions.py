"""An operator of the standard library cannot change unless someone has thought of saved state.

operators.txt has each operator's version and a digest of its text. After a change, either raise its
@version, if state saved before would now mean something else, or leave that; then run this file
with --update.
"""
import hashlib
import re
import sys
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
RECORD = HERE / "operators.txt"
DECLARATION = re.compile(r"((?:^@.*\n(?: .*\n)*)*)^(define|fun|const|data) (.*\n(?: .*\n)*)", re.M)
LIBRARIES = sorted(HERE.parents[1].glob("stdlib/*.lola"))


def declarations_of(library):
    """The text of each stream and of each other declaration, and the streams' attributes."""
    texts, streams = {}, {}
    for attributes, keyword, text in DECLARATION.findall(library.read_text()):
        name = re.search(r"(\w+)\s+[<=]" if keyword == "define" else r"(\S+)", text)[1]
        texts[name] = texts.get(name, "") + " ".join(text.split())
        if keyword == "define":
            streams[name] = dict(re.findall(r'^@(state|version) "?(\w+)', attributes, re.M))
    return texts, streams


def operators_of(library):
    texts, streams = declarations_of(library)
    for used in re.findall(r"^use library (\w+)", library.read_text(), re.M):
        other_texts, other_streams = declarations_of(library.with_stem(used))
        texts = {name: other_texts[name] for name in other_texts.keys() - other_streams} | texts

    def expanded(name, seen):
        """With the functions and types that it uses, Prelude aside, and no private name."""
        def replace(match):
            word = match[0]
            if word in streams:
                return streams[word].get("state", word)
            if word not in texts:
                return word
            return "" if word in seen else seen.add(word) or expanded(word, seen)
        return re.sub(r"\w+", replace, texts[name])

    for name, attributes in streams.items():
        digest = hashlib.sha256(expanded(name, set()).encode()).hexdigest()[:12]
        state, version = attributes.get("state", name), attributes.get("version", 1)
        yield f"{library.stem}.{state} {version} {digest}\n"


def operators():
    return sorted(line for library in LIBRARIES for line in operators_of(library))


class OperatorVersions(unittest.TestCase):
    def test_no_operator_has_changed_unnoticed(self):
        self.assertEqual(operators(), RECORD.read_text().splitlines(keepends=True), __doc__)

    def test_every_private_stream_has_a_name_of_its_own_for_its_state(self):
        names = [line.split()[0] for line in operators()]
        self.assertEqual([name for name in names if "._" in name or names.count(name) > 1], [])


if __name__ == "__main__":
    if sys.argv[1:] == ["--update"]:
        RECORD.write_text("".join(operators()))
    else:
        unittest.main()
