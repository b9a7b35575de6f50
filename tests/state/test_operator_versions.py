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
DECLARATION = re.compile(r"((?:^@.*\n(?: .*\n)*)*)^(define|fun|const) (.*\n(?: .*\n)*)", re.M)


def operators_of(library):
    texts, streams = {}, {}
    for attributes, keyword, text in DECLARATION.findall(library.read_text()):
        name = re.search(r"(\w+)\s+[<=]" if keyword == "define" else r"(\S+)", text)[1]
        texts[name] = texts.get(name, "") + " ".join(text.split())
        if keyword == "define":
            streams[name] = dict(re.findall(r'^@(state|version) "?(\w+)', attributes, re.M))

    def expanded(name, seen):
        """With the private functions that it calls, and without any private name."""
        def replace(match):
            if match[0] in streams:
                return streams[match[0]].get("state", "")
            return "" if match[0] in seen else expanded(match[0], seen | {match[0]})
        return re.sub(r"\b_[a-z]\w*", replace, texts[name])

    for name, attributes in streams.items():
        digest = hashlib.sha256(expanded(name, set()).encode()).hexdigest()[:12]
        state, version = attributes.get("state", name), attributes.get("version", 1)
        yield f"{library.stem}.{state} {version} {digest}\n"


def operators():
    libraries = HERE.parents[1].glob("stdlib/*.lola")
    return sorted(line for library in libraries for line in operators_of(library))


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
