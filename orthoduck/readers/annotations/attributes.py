"""The last column of GFF3 and GTF."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from urllib.parse import unquote

BARE = ""  # the key of an id that stands alone, as AUGUSTUS writes it
# All the attributes that bear on what a gene is. The others are dropped unless a file is read whole.
TELLING_KEYS = (
    *("ID", "TCS_ID", "Parent", "Derives_from", "Name", "name", "gene", "gene_name", "gene_id", "geneID"),
    *("locus_tag", "transcript_id", "transcriptId", "protein_id", "proteinId", "part", "exception"),
    *("gene_biotype", "gene_type", "biotype", "pseudo", "pseudogene", "gbkey", "ncRNA_class"),
    *("description", "product", "Note", "note", "transl_table", "transl_except", "trans_splicing"),
    *("protein_source_id", "Protein_Accession", "orig_protein_id", "old_locus_tag", "pacid", "Accession"),
    *("Is_circular", "genome", "map"),
    *("partial", "start_range", "end_range", "status", "cause"),
)
_GTF_PAIR = re.compile(r'([^\s;"]+)\s+(?:"([^"]*)"|([^;"]*))')
_OPENS_AS_GTF = re.compile(r'[\s;]*[^\s;"=]+\s+[^\s=]')
_GTF_ID = re.compile(r"(?:gene|transcript)_id\s")
_LONGEST_WORD = 200  # of a key; the search for pairs is quadratic in it
_LONG_WORD = re.compile(rf'(?<![^\s;"])[^\s;"]{{{_LONGEST_WORD},}}(?=[;"]|$)')


def is_gtf_column(text: str, in_gtf: bool) -> bool:
    """Files that were joined, and some gene finders, mix the two dialects."""
    if in_gtf:
        return _OPENS_AS_GTF.match(text) is not None
    return "=" not in text and _GTF_ID.search(text) is not None


def gff3_fields(text: str) -> dict[str, str]:
    """Values stay encoded if they are lists of ids, which must be split first."""
    if " " not in text and "%" not in text and '"' not in text:
        try:
            return dict([item.split("=") for item in text.rstrip(";").split(";")])
        except ValueError:  # an item has no sign, or several
            pass
    fields: dict[str, str] = {}
    for item in text.split(";"):
        key, sign, value = item.partition("=")
        if sign or fields:
            fields[key.strip()] = value.strip()
        else:
            fields[BARE] = key.strip(' ."')
    if '"' in text:
        fields = {key: _unquoted(value) for key, value in fields.items()}
    if "%" in text:
        fields |= {key: decoded(value) for key, value in fields.items() if "%" in value and key != "Parent"}
    return fields


def decoded(value: str) -> str:
    return unquote(value.replace("%3B", ";").replace("%2C", ","))  # the usual escapes, much faster


def _unquoted(value: str) -> str:
    """Quotes belong to a value, unless they enclose all of it."""
    return value[1:-1] if value.count('"') == 2 and value[0] == value[-1] == '"' else value


def gtf_fields(text: str) -> dict[str, str]:
    pairs = _gtf_pairs(text)
    fields = dict(pairs)
    if "transl_except" in fields:
        fields["transl_except"] = ",".join(value for key, value in pairs if key == "transl_except")
    return fields


def _gtf_pairs(text: str) -> list[tuple[str, str]]:
    if len(text) > 10 * _LONGEST_WORD:
        text = _LONG_WORD.sub(lambda word: word[0][:_LONGEST_WORD], text)
    return [(key, (quoted or bare).strip()) for key, quoted, bare in _GTF_PAIR.findall(text)]


def _gff3_pairs(text: str) -> Iterator[tuple[str, str]]:
    for item in text.split(";"):
        key, sign, values = item.partition("=")
        for value in _unquoted(values.strip()).split(",") if sign else ():
            yield unquote(key.strip()), unquote(value)


def by_key(pairs: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    attributes: dict[str, list[str]] = {}
    for key, value in pairs:
        attributes.setdefault(key, []).append(value)
    return attributes


class ColumnAttributes(Mapping[str, Sequence[str]]):
    """Attributes that are parsed when first asked for, since a mammal has millions of rows."""

    __slots__ = ("_pairs", "_parsed", "_text")

    def __init__(self, text: str, is_gtf: bool) -> None:
        self._text = text
        self._pairs: Callable[[str], Iterable[tuple[str, str]]] = _gtf_pairs if is_gtf else _gff3_pairs
        self._parsed: dict[str, list[str]] | None = None

    @property
    def text(self) -> str:
        return self._text

    @property
    def without_ids(self) -> str:
        """The text after an opening ID, which the exons of one transcript often share."""
        return self._text.partition(";")[2] if self._text.startswith("ID=") else self._text

    def _all(self) -> dict[str, list[str]]:
        if self._parsed is None:
            self._parsed = by_key(self._pairs(self._text))
        return self._parsed

    def __getitem__(self, key: str) -> Sequence[str]:
        return self._all()[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._all())

    def __bool__(self) -> bool:
        return any(self._pairs(self._text))

    def __len__(self) -> int:
        return len(self._all())
