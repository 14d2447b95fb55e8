"""Newick as programs write it and as people save it."""

import gzip
import math

import pytest

from orthoduck import InputError
from orthoduck.readers.newick import read_newick

CLEAN = "((a:1,b:2)0.9:3,c:4);\n"


def read(tmp_path, content):
    (tmp_path / "tree").write_bytes(content if isinstance(content, bytes) else content.encode())
    return [[None if own != own else own for own in column] for column in read_newick(tmp_path / "tree")]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        gzip.compress(CLEAN.encode()),
        CLEAN.encode("utf-16"),
        "\ufeff(\r\n  (a : 1, b:2 )0.9:3,\r\n\r\n  c:4\r\n)\r\n",
        "[&R] (('a'[it's, [nested]]:1e0,\"b\":[&rate=2]2.)90:3[&&NHX:S=x],c:4)root:0.0;[end]",
        "((((a:0.5):0.5,b:2)71.5/90:1):2,c:4);",
        "(((a:1,b:2)0.9:3,c:4):1);",
    ],
    ids=["clean", "gzip", "utf-16", "windows", "comments", "pruned", "wrapped"],
)
def test_spellings_of_one_tree(tmp_path, content):
    assert read(tmp_path, content) == [
        [-1, 0, 1, 1, 0],
        ["", "", "a", "b", "c"],
        [None, 3, 1, 2, 4],
        [None, 0.9, None, None, None],
    ]


def test_names_are_kept_as_they_are_written(tmp_path):
    _, names, lengths, supports = read(tmp_path, "(('it''s (x):1',E. coli K_12,12:-0.1)Clade,5'end);")
    assert names == ["", "", "it's (x):1", "E. coli K_12", "12", "5'end"]
    assert (lengths[4], set(supports)) == (0, {None})


def test_depth_is_no_limit(tmp_path):
    (tmp_path / "tree").write_text("(" * 5000 + "a" + ",b)" * 5000)
    tree = read_newick(tmp_path / "tree")
    assert (len(tree.parent), tree.parent[5000], math.isnan(tree.length[1])) == (10_001, 4999, True)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (" \n", "holds no tree"),
        ("#NEXUS\nbegin trees;", "NEXUS"),
        ("My tree\n(a,b);", r"line 1: a tree begins with \(, not with 'My tree'"),
        ("((a,b),\nc;", "line 2: the tree ends before"),
        ("(a,b),c);", "',' is out of place"),
        ("(a,b)(c,d);", r"'\(' is out of place"),
        ("(a\nb,c);", "line 2: 'b' is out of place"),
        ("(a,,b);", "has no name"),
        ("(a:x,b);", "'x' is no branch length"),
        ("(a,b):", "':' is no branch length"),
        ("(a,\n'b);", "line 2: this ' has no partner"),
        ("(a[,b);", r"this \[ has no partner"),
        ("(a,b);\n\n(a,c);", "line 3: more follows"),
    ],
)
def test_a_fault_is_named_with_its_line(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)
