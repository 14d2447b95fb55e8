"""What a file's name says: whose it is, and how well it would serve."""

import re
from typing import NamedTuple

_PACKING = re.compile(r"(?i)(\.(gz|bgz|xz|bz2|zst|zip))+$")
_ENDING = re.compile(r"\.([A-Za-z][A-Za-z0-9]{0,6}|2bit)$")
_ROLES = """genom(?:e|ic) dna(?:_[sr]m)? toplevel primary_assembly scaffolds contigs (?:soft|hard)?masked
proteins? proteome prot pep peptides? aa all all_features? protein_coding_genes? genes? annotations? longest
primaryTranscriptOnly"""
# Transcripts and coding sequences, which are DNA and no genome.
_DERIVED = r"(?:cds|rna)_from_genomic cds cdna (?:m|nc)?rna (?:(?:cds|mrna)-)?transcripts?"
_SECOND_CHOICE = r"translated_cds abinitio hypotheticals chr chr_patch_hapl_scaff"
_LAST_ROLE = re.compile(
    r"(?i)(?:^|[._-])(?:(?P<derived>{})|(?P<second>{})|{})$".format(
        *("|".join(words.split()) for words in (_DERIVED, _SECOND_CHOICE, _ROLES))
    )
)
_SEPARATORS = "._- "


class FileName(NamedTuple):
    stem: str  # empty if the name is only a role, like protein.faa
    is_derived: bool
    is_second_choice: bool


def ending(name: str) -> str:
    found = _ENDING.search(_PACKING.sub("", name))
    return found[1].lower() if found else ""


def read_name(name: str) -> FileName:
    """The stem is the name without its endings, and without the words that say what the file holds."""
    stem = _ENDING.sub("", _PACKING.sub("", name))
    is_derived, is_second_choice = ending(name) in ("ffn", "frn", "cds", "cdna"), False
    # In strain_AA or isolate-DNA, a word in capitals is part of the name.
    while (role := _LAST_ROLE.search(stem)) and not (role[0].isupper() and not role["derived"]):
        is_derived |= bool(role["derived"])
        is_second_choice |= bool(role["second"])
        stem = stem[: role.start()]
    return FileName(stem, is_derived, is_second_choice)


def extends(stem: str, shorter: str) -> bool:
    """Like Homo_sapiens.GRCh38.110 and Homo_sapiens.GRCh38, but not strain12 and strain1."""
    stem, shorter = stem.casefold(), shorter.casefold()
    return stem.startswith(shorter) and stem[len(shorter) :][:1] in _SEPARATORS
