"""The syntax of region notation: from text to a tree. Nothing is ever passed to `eval`."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from lozenge.base.errors import LimitError, LozengeError, brief, located
from lozenge.notation.local_names import Definition, written_out
from lozenge.notation.tree import Node

MAX_LENGTH = 1_000_000
MAX_DEPTH = 30

_TOKEN = re.compile(
    r"""(?P<blank>[\s$~\ufeff\u200b]+|\#[^\n]*|\\(?:left|right|[bB]igg?[lr]?)(?![a-zA-Z])|
            \\[,;:!\ ()\[\]])
      | (?P<number>(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+))
      | (?P<empty>[\u2205\u00d8\u2300]|\\(?:emptyset|varnothing))
      | (?P<bar>\\(?:bar|overline))
      | (?P<text>[fF]?(?:"[^"]*"|'[^']*'|[\u201c\u201d][^\u201c\u201d]*[\u201c\u201d]))
      | (?P<word>(?:for|in|if|else|and|or|not|True|False|None)(?![A-Za-z0-9_]))
      | (?P<name>[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)*[\u0304\u0305]?)
      | (?P<minus>[-\u2010-\u2014\u2212])
      | (?P<sign>\*\*|//|[<>=!]=|[][(){},;:=_+*/%^.|&<>])""",
    re.VERBOSE,
)
_SCIENTIFIC = re.compile(r"[0-9.]+[eE][+-]?[0-9]{1,3}(?![\w.])")
_WALK_WITHOUT_QUOTES = re.compile(r"polygon\([\s(]*[NSEW]{1,2}[0-9{ ]")
_BRACES = re.compile(r"\{([^{}]*)\}")
_CHAINS = (("|",), ("&",), ("+", "-"), ("*", "/", "//", "%"))
"""The signs of each precedence, from the loosest."""
_LEFT_OUT = Node("constant", "None")
_CLOSER = {"(": ")", "[": "]", "{": "}"}


def _tokens(text: str) -> Iterator[tuple[str, str, int]]:
    """The kind, the text and the place of each. A sign or a keyword is a kind of its own."""
    at = 0
    while at < len(text):
        match = _TOKEN.match(text, at)
        if match is None:
            yield "unknown", text[at], at
            return
        kind = str(match.lastgroup)
        if kind in ("sign", "word"):
            yield match[0], match[0], at
        elif kind != "blank":
            yield "-" if kind == "minus" else kind, match[0], at
        at = match.end()


class _Parser:
    def __init__(self, text: str, depth: int = 0) -> None:
        self.text, self.tokens = text, [*_tokens(text), ("end", "", len(text))]
        self.at, self.depth = 0, depth
        self.looped = -1
        """The token after the bracket that closed the latest comprehension."""
        self.in_weights = False
        """Only there is 1e-9 a number. Elsewhere 2e-1 is 2*e - 1, as 2n-1 is 2*n - 1."""
        self.lines_matter = False
        """They do in the definition of a local name, outside all brackets."""

    def peek(self, ahead: int = 0) -> str:
        return self.tokens[min(self.at + ahead, len(self.tokens) - 1)][0]

    def take(self, *kinds: str) -> str | None:
        if self.peek() not in kinds:
            return None
        self.at += 1
        return self.tokens[self.at - 1][1]

    def error(self, wanted: str) -> LozengeError:
        kind, text, column = self.tokens[self.at]
        found = "the text ends" if kind == "end" else f"found {brief(text)}"
        cure = "a region looks like H(7,8,3, l=[2,4], q=[3,5])"
        if _WALK_WITHOUT_QUOTES.search(self.text):
            cure = """a walk needs quotes, as in 'polygon("E2 NW2 SW2")' in a shell"""
        return LozengeError(
            f"cannot read the notation at column {column + 1}: expected {wanted}, but {found}; "
            + cure
        )

    def expect(self, kind: str, wanted: str = "") -> str:
        text = self.take(kind)
        if text is None:
            raise self.error(wanted or f"'{kind}'")
        return text

    @contextmanager
    def nested(self) -> Iterator[None]:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise LimitError(f"the notation nests past the limit of {MAX_DEPTH} levels; flatten it")
        yield
        self.depth -= 1

    def starts_line(self) -> bool:
        """Whether a line ends between the last token and the next."""
        _, text, column = self.tokens[self.at - 1]
        return "\n" in self.text[column + len(text) : self.tokens[self.at][2]]

    def definitions(self) -> list[Definition]:
        """The local names that come first. A line that starts with a sign continues the last."""
        found = []
        while (self.peek(), self.peek(1)) == ("name", "="):
            name = self.name()
            self.expect("=")
            self.lines_matter = True
            found.append(Definition(name, self.expression()))
            self.lines_matter = False
            ended = self.take(";") or self.starts_line()
            if self.peek() == "end":
                raise LozengeError(
                    f"no region follows the local name {brief(name)}; write one last, as in "
                    "X = 2a+1; hexagon(X, X, a)"
                )
            if not ended:
                raise self.error(f"';' or a new line after the definition of {brief(name)}")
        return found

    def expression(self) -> Node:
        if self.peek() == "number" and self.peek(1) in (",", "]", ")"):  # most of a long region
            return self.atom()
        node = self.logic("or")
        if not self.take("if"):
            return node
        condition = self.logic("or")
        self.expect("else")
        with self.nested():
            return Node("choice", parts=(condition, node, self.expression()))

    def logic(self, word: str) -> Node:
        operand = self.comparison if word == "and" else partial(self.logic, "and")
        parts = [operand()]
        while self.take(word):
            parts.append(operand())
        return Node("logic", word, tuple(parts)) if len(parts) > 1 else parts[0]

    def comparison(self) -> Node:
        if self.take("not"):
            with self.nested():
                return Node("not", parts=(self.comparison(),))
        parts, signs = [self.chain()], []
        while sign := self.take("<", "<=", ">", ">=", "==", "!=", "in", "not"):
            signs.append(f"not {self.expect('in')}" if sign == "not" else sign)
            parts.append(self.chain())
        return Node("compare", parts=tuple(parts), signs=tuple(signs)) if signs else parts[0]

    def chain(self, level: int = 0) -> Node:
        innermost = level == len(_CHAINS) - 1
        operand = self.factor if innermost else partial(self.chain, level + 1)
        parts, signs = [operand()], []
        while (sign := self.peek()) in _CHAINS[level] or (innermost and self.implied_product()):
            signs.append(sign if self.take(*_CHAINS[level]) else "*")
            parts.append(operand())
        return Node("chain", parts=tuple(parts), signs=tuple(signs)) if signs else parts[0]

    def implied_product(self) -> bool:
        """As in 2n: a name, not a keyword or a call, written against a number."""
        kind, text, column = self.tokens[self.at - 1]
        touching = kind == "number" and self.tokens[self.at][2] == column + len(text)
        return touching and self.peek() == "name" and self.peek(1) not in ("=", "(")

    def factor(self) -> Node:
        with self.nested():
            sign = self.peek()
            if self.take("-", "+"):
                return Node("chain", parts=(Node("number", "0"), self.factor()), signs=(sign,))
            node = self.with_methods(self.with_indices(self.atom()))
            if self.take("**", "^"):
                return Node("chain", parts=(node, self.factor()), signs=("**",))
            return node

    def with_indices(self, node: Node) -> Node:
        """As in S[0], S[-1] and S[1:]."""
        starts_anew = self.lines_matter and self.starts_line()
        if self.peek() != "[" or node.kind == "number" or starts_anew:
            return node
        self.take("[")
        lines_mattered, self.lines_matter = self.lines_matter, False
        with self.nested():
            if self.peek() == "]":
                raise self.error("an index")
            places = [self.end_of_slice()]
            while len(places) < 3 and self.take(":"):
                places.append(self.end_of_slice())
            self.expect("]", "']' after the index, or ',' or '-' before the list")
            self.lines_matter = lines_mattered
            if len(places) == 1:
                return self.with_indices(Node("index", parts=(node, *places)))
            places += [_LEFT_OUT] * (3 - len(places))
            return self.with_indices(Node("slice", parts=(node, *places)))

    def end_of_slice(self) -> Node:
        return _LEFT_OUT if self.peek() in (":", "]") else self.expression()

    def with_methods(self, node: Node) -> Node:
        calls = []
        while self.peek() == "." and self.peek(1) != "end":
            self.take(".")
            name = self.expect("name", "translated, rotated, reflected or weighted")
            self.expect("(")
            outside, self.in_weights = self.in_weights, name == "weighted"
            calls.append(Node("call", name, *self.entries(")", keywords_allowed=True)))
            self.in_weights = outside
        return Node("methods", parts=(node, *calls)) if calls else node

    def number(self) -> Node:
        _, digits, column = self.tokens[self.at]
        if self.in_weights and (longer := _SCIENTIFIC.match(self.text, column)):
            digits = longer[0]
        while self.tokens[self.at][2] < column + len(digits):
            self.at += 1
        return Node("number", digits)

    def string(self, text: str) -> Node:
        """Braces hold expressions, with or without an f before the quotes."""
        pieces = _BRACES.split(text.lstrip("fF")[1:-1])
        parts = []
        for piece in pieces[1::2]:
            inner = _Parser(piece, self.depth + 1)
            with located(f"in {brief('{' + piece + '}')}"):
                parts.append(inner.expression())
                inner.expect("end", "'}'")
        return Node("text", parts=tuple(parts), pieces=tuple(pieces[::2]))

    def loop(self, item: Node) -> Node:
        """The clauses of a comprehension, after its item."""
        names: list[str | None] = []
        clauses = []
        while word := self.take("for", "if"):
            if len(names) == MAX_DEPTH:
                raise LimitError(f"a loop nests past the limit of {MAX_DEPTH} levels; flatten it")
            names.append(None)
            if word == "for":
                names[-1] = self.take("_") or self.expect("name", "the name of a variable")
                self.expect("in")
            clauses.append(self.logic("or"))
        return Node("loop", parts=(item, *clauses), variables=tuple(names))

    def atom(self) -> Node:
        if self.peek() == "number":
            return self.number()
        if text := self.take("text"):
            return self.string(text)
        if word := self.take("True", "False", "None"):
            return Node("constant", word)
        if self.take("empty"):
            return Node("list")
        if opener := self.take("(", "[", "{"):
            inside, _ = self.entries(_CLOSER[opener], keywords_allowed=False)
            ends_in_comma = self.tokens[self.at - 2][0] == ","
            only_groups = opener != "[" and len(inside) == 1 and not ends_in_comma
            is_comprehension = self.looped == self.at
            if only_groups and inside[0].kind == "name":
                return replace(inside[0], is_bracketed=True)
            return inside[0] if only_groups or is_comprehension else Node("list", parts=inside)
        name = self.name()
        subscripts: tuple[Node, ...] = ()
        if self.take("_"):
            self.expect("{", "'{' around the subscript")
            subscripts = self.entries("}", keywords_allowed=False)[0]
        is_called = self.peek() == "(" and not (self.lines_matter and self.starts_line())
        if not subscripts and not is_called:
            return Node("name", name)
        parts: tuple[Node, ...] = ()
        keywords: dict[str, Node] = {}
        if is_called:
            self.expect("(")
            parts, keywords = self.entries(")", keywords_allowed=True)
        # The paper's subscripts are the last arguments of H, and the first of all else.
        parts = (*parts, *subscripts) if name[0] in "Hh" else (*subscripts, *parts)
        return Node("call", name, parts, keywords)

    def name(self) -> str:
        if self.take("bar"):
            braced = self.take("{")
            letter = self.expect("name", "H or R")
            if braced:
                self.expect("}")
            return letter + "bar"
        return re.sub("[\u0304\u0305]", "bar", self.expect("name", "a number, a list or a name"))

    def entries(
        self, closer: str, keywords_allowed: bool
    ) -> tuple[tuple[Node, ...], dict[str, Node]]:
        parts: list[Node] = []
        keywords: dict[str, Node] = {}
        lines_mattered, self.lines_matter = self.lines_matter, False
        while not self.take(closer):
            if keywords_allowed and (keywords or (self.peek(), self.peek(1)) == ("name", "=")):
                if self.tokens[self.at][1] in keywords:
                    raise self.error("an argument that is not given yet")
                name = self.expect("name", "name=value, as in the argument before")
                self.expect("=")
                outside, self.in_weights = self.in_weights, self.in_weights or name == "weights"
                keywords[name] = self.expression()
                self.in_weights = outside
            else:
                parts.append(self.expression())
            if self.peek() == "for" and len(parts) == 1 and not keywords:
                parts = [self.loop(parts[0])]
                self.expect(closer)
                self.looped = self.at
                break
            if self.peek() != closer:
                self.expect(",", f"',' or '{closer}'")
        self.lines_matter = lines_mattered
        return tuple(parts), keywords


def _parser_for(text: str) -> _Parser:
    if not isinstance(text, str):
        raise LozengeError(f"notation must be text, not {brief(text)}")
    if len(text) > MAX_LENGTH:
        raise LimitError(
            f"the notation is past the limit of {MAX_LENGTH:,} characters; use a JSON region file"
        )
    return _Parser(text)


def syntax_tree(text: str) -> Node:
    """Parse notation, as Python would write it or as the paper's TeX does.

    Local names are written out, so every name in the tree is a parameter or a loop's variable.
    """
    parser = _parser_for(text)
    definitions = parser.definitions()
    body = parser.expression()
    parser.take(".")  # the full stop of a pasted caption
    if parser.peek() == ";":
        raise LozengeError(
            "only a local name's definition ends with ';', and those come before the region, as "
            "in X = 2a+1; hexagon(X, X, a)"
        )
    parser.expect("end", "'-' and something to subtract, or nothing more")
    return written_out(definitions, body, room=min(20_000 + 10 * len(text), MAX_LENGTH))


def local_names(text: str) -> list[str]:
    return [definition.name for definition in _parser_for(text).definitions()]


def split_definitions(text: str) -> tuple[str, str]:
    """The text that defines local names, and the rest. Only the rest can be put in brackets."""
    parser = _parser_for(text)
    start = parser.tokens[parser.at][2] if parser.definitions() else 0
    return text[:start], text[start:]


def split_comment(text: str) -> tuple[str, str]:
    """The notation up to its last token, and any comment after that. More can go between them."""
    tokens = _parser_for(text).tokens[:-1]
    end = tokens[-1][2] + len(tokens[-1][1]) if tokens else 0
    if "#" not in text[end:]:
        return text, ""
    return text[:end], text[end:]
