"""The TextMate grammar is well formed and knows the compiler's keywords.

Its patterns keep to what Oniguruma, which editors use, has in common with Python.
"""
import json
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FOLDER = ROOT / "grammar/textmate"
GRAMMAR = json.loads((FOLDER / "lola.tmLanguage.json").read_text())
RULES = GRAMMAR["repository"]


def values(node, key):
    if isinstance(node, dict) and key in node:
        yield node[key]
    if isinstance(node, (dict, list)):
        for child in node.values() if isinstance(node, dict) else node:
            yield from values(child, key)


def words_of(rule):
    return set(re.search(r"\(\?:([a-z|]+)\)", RULES[rule]["match"])[1].split("|"))


def tokens(line):
    """Each with its rule: the one that matches leftmost, and of those the first listed."""
    names = [entry["include"][1:] for entry in GRAMMAR["patterns"]]
    choices = {name: RULES[name]["match"] for name in names if "match" in RULES[name]}
    scanner = "|".join(f"(?P<{name.replace('-', '_')}>{one})" for name, one in choices.items())
    return {match[0]: match.lastgroup for match in re.finditer(scanner, line)}


class TextMateTest(unittest.TestCase):
    def test_patterns_compile_and_consume_text(self):
        for pattern in [*values(GRAMMAR, "match"), *values(GRAMMAR, "begin")]:
            self.assertIsNone(re.match(pattern, ""), pattern)
        for pattern in values(GRAMMAR, "end"):
            re.compile(pattern)

    def test_every_rule_is_included_and_every_include_exists(self):
        self.assertEqual(set(values(GRAMMAR, "include")), {"#" + name for name in RULES})

    def test_the_extension_names_the_grammar(self):
        [entry] = json.loads((FOLDER / "package.json").read_text())["contributes"]["grammars"]
        self.assertEqual(json.loads((FOLDER / entry["path"]).read_text()), GRAMMAR)
        self.assertEqual(entry["scopeName"], GRAMMAR["scopeName"])

    def test_reserved_words_are_the_lexers(self):
        lexer = (ROOT / "grammar/LolaLexer.g4").read_text()
        self.assertEqual(words_of("reserved"), set(re.findall(r": '([a-z]+)' ;", lexer)))

    def test_declarations_are_the_parsers(self):
        source = (ROOT / "compiler/syntax/keywords.cpp").read_text()
        table = re.search(r"kDeclarationKeywords = .*?;", source, re.S)[0]
        self.assertEqual(words_of("declaration"), set(re.findall(r'"(\w+)"', table)))

    def test_a_keyword_is_one_only_in_its_place(self):
        found = tokens("output Int type = if' x1 `over` 0x1f")
        self.assertEqual(found, {"output": "declaration", "Int": "type", "type": "name",
                                 "=": "operator", "if'": "name", "x1": "name",
                                 "`over`": "monitor_operator", "0x1f": "number"})


if __name__ == "__main__":
    unittest.main()
