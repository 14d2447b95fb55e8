"""Read one tree in Newick format, of any depth."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from orthoduck.errors import InputError
from orthoduck.readers.streams import PathLike, numbered_lines, open_bytes

NO_PARENT = -1
_TOKEN = re.compile(
    r"""(?P<space>\s+)
      | (?P<comment>\[(?:[^\[\]]|\[[^\[\]]*\])*+\])
      | (?P<quoted>'(?:[^']|'')*+'|"[^"]*"|\u2018[^\u2019]*\u2019|\u201c[^\u201d]*\u201d)
      | (?P<mark>[(),:;])
      | (?P<word>[^(),:;\[\]'"][^(),:;\[\]\n]*)
      | (?P<stray>.)""",
    re.VERBOSE,
)
_EXAMPLE = "A tree in Newick format looks like ((A,B),C);"


class Tree(NamedTuple):
    """Each list has an entry for each node, in preorder. An inner node has at least two children."""

    parent: list[int]
    name: list[str]  # of a leaf, as it is written
    length: list[float]  # of the branch above; NaN if it is not given
    support: list[float]  # of the branch above an inner node, from 0 to 1; NaN if it is not given


class _Token(NamedTuple):
    kind: str  # one of (),:; or "label"
    text: str
    line: int


@dataclass
class _Node:
    parent: int
    children: list[int] = field(default_factory=list)
    label: str | None = None
    length: float = math.nan


def read_newick(path: PathLike) -> Tree:
    with open_bytes(path) as source:
        lines = dict(numbered_lines(source, path))
    text = "\n".join(lines.get(number, "") for number in range(1, max(lines, default=0) + 1))
    if text.lstrip().upper().startswith("#NEXUS"):
        raise InputError(path, "this is a NEXUS file. Export its tree in Newick format.")
    return _without_single_children(_parse(_tokens(text, path), path))


def _tokens(text: str, path: PathLike) -> Iterator[_Token]:
    line = 1
    for found in _TOKEN.finditer(text):
        token = found[0]
        if found.lastgroup == "stray":
            raise InputError(path, f"this {token} has no partner. Close the quotation or comment.", line)
        if found.lastgroup == "mark":
            yield _Token(token, token, line)
        elif found.lastgroup == "quoted":
            yield _Token("label", token[1:-1].replace("''", "'"), line)
        elif found.lastgroup == "word":
            yield _Token("label", token.strip(), line)
        line += token.count("\n")


def _parse(tokens: Iterator[_Token], path: PathLike) -> list[_Node]:
    """The nodes in preorder. The closing semicolon may be missing."""
    token = next(tokens, None)
    if token is None:
        raise InputError(path, f"it holds no tree. {_EXAMPLE}")
    if token.kind != "(":
        raise InputError(path, f"a tree begins with (, not with {token.text[:30]!r}. {_EXAMPLE}", token.line)
    nodes, current = [_Node(NO_PARENT, [1]), _Node(0)], 1

    def add_child(parent: int) -> int:
        nodes[parent].children.append(len(nodes))
        nodes.append(_Node(parent))
        return len(nodes) - 1

    for token in tokens:
        node = nodes[current]
        takes_label = node.label is None and math.isnan(node.length)
        if token.kind in ",);" and not (node.children or node.label):
            raise InputError(path, f"a leaf before this {token.text} has no name. Name it.", token.line)
        if token.kind == "(" and takes_label and not node.children:
            current = add_child(current)
        elif token.kind == "," and node.parent != NO_PARENT:
            current = add_child(node.parent)
        elif token.kind == ")" and node.parent != NO_PARENT:
            current = node.parent
        elif token.kind == "label" and takes_label:
            node.label = token.text
        elif token.kind == ":" and math.isnan(node.length):
            node.length = _length(next(tokens, token), path)
        elif token.kind == ";":
            break
        else:
            problem = f"{token.text[:30]!r} is out of place. Check the commas and parentheses before it."
            raise InputError(path, problem, token.line)
    if current != 0:
        raise InputError(path, "the tree ends before each ( is closed. Check that it is whole.", token.line)
    if further := next(tokens, None):
        raise InputError(path, "more follows the ; that ends the tree. Keep one tree alone.", further.line)
    return nodes


def _length(token: _Token, path: PathLike) -> float:
    length = _number(token.text)
    if math.isnan(length):
        problem = f"{token.text[:30]!r} is no branch length. If a name has a colon, put it in single quotes."
        raise InputError(path, problem, token.line)
    return max(length, 0.0)  # neighbour joining gives some below 0


def _number(text: str) -> float:
    try:
        number = float(text)
    except ValueError:
        return math.nan
    return number if math.isfinite(number) else math.nan


def _without_single_children(nodes: list[_Node]) -> Tree:
    """Pruning leaves such nodes behind. The branches above and below one are joined."""
    tree = Tree([], [], [], [])
    waiting = [(0, NO_PARENT)]
    while waiting:
        number, parent = waiting.pop()
        node = nodes[number]
        lengths = [node.length]
        while len(node.children) == 1:
            node = nodes[node.children[0]]
            lengths.append(node.length)
        known = [length for length in lengths if not math.isnan(length)]
        has_support = bool(node.children) and parent != NO_PARENT
        waiting += [(child, len(tree.parent)) for child in reversed(node.children)]
        tree.parent.append(parent)
        tree.name.append("" if node.children else node.label or "")
        tree.length.append(sum(known) if known and parent != NO_PARENT else math.nan)
        # Of IQ-TREE's two values, such as 87.5/100, the last is the bootstrap.
        tree.support.append(_number((node.label or "").rpartition("/")[2]) if has_support else math.nan)
    return tree._replace(support=_as_shares(tree.support))


def _as_shares(supports: list[float]) -> list[float]:
    """Programs write shares or percentages. Any other numbers are names of nodes."""
    known = [support for support in supports if not math.isnan(support)]
    if not all(0 <= support <= 100 for support in known):
        return [math.nan] * len(supports)
    whole = 100 if any(support > 1 for support in known) else 1
    return [support / whole for support in supports]
