"""What a file's name says: whose it is, and how well it would serve."""

import re
from typing import NamedTuple

_PACKING = re.compile(r"(?i)(\.(gz|bgz|xz|bz2|zst|zip))+$")
_ENDING = re.compile(r"\.([A-Za-z][A-Za-z0-9]{0,6}|2bit)$")
# The words that end a name and say what the file holds, by what they mean for its use.
_ROLES = {
    # Transcripts and coding sequences, which are DNA and no genome.
    "derived": r"""(?:cds|rna)_from_genomic cds(?:_primaryTranscriptOnly)? cdna (?:m|nc)?rna codingseq nt
        (?:(?:cds|mrna|pc|lncRNA)[-_])?transcripts?(?:_primaryTranscriptOnly)? pseudo_without_product
        Annotated(?:CDSs|Transcripts)
        (?:GeneCatalog|all)_(?:CDS|transcripts)_\d{8}""",
    # A subset, further isoforms, or predictions that were not accepted; or genes that masking has erased.
    "second": r"""translated_cds abinitio hypotheticals chr chr_patch_hapl_scaff additional
        gnomon_(?:protein|model) (?:all_(?:proteins|genes)|secondary_alleles)_\d{8} ORFs_AA Orf50
        dna_rm hard_?masked genomic_masked dna(?:_[sr]m)?\.alt""",
    # One chromosome, in Ensembl's names.
    "part": r"""(?:dna(?:_[sr]m)?|\d+)\.(?:chromosome|primary_assembly|chromosome_group|plasmid)\.[^.]+
        (?:dna(?:_[sr]m)?|\d+)\.nonchromosomal""",
    "plain": r"""genom(?:e|ic) dna(?:_sm)? toplevel primary_assembly scaffolds contigs (?:soft_?)?masked
        proteins? proteome prot pep peptides? aa all all_features? protein_coding_genes? genes? annotations?
        longest primaryTranscriptOnly gene_exons pc_translations canonical_geneset AnnotatedProteins
        (?:fa|fasta)\.transdecoder transdecoder AssemblyScaffolds Repeatmasked
        (?:GeneCatalog(?:_proteins|_genes)?|primary_alleles)_\d{8}""",
}
_LAST_ROLE = re.compile(
    "(?i)(?:^|[._-])(?:{})$".format(
        "|".join(f"(?P<{role}>{'|'.join(words.split())})" for role, words in _ROLES.items())
    )
)
_UNIPROT_DNA = re.compile(r"(UP\d{9}_\d+)_DNA(?:\.miss)?")
_PHYTOZOME = re.compile(r"([A-Z]\w+_\d{3,4})_(?:.*[vV]\d|TAIR|Araport)")
_SEPARATORS = "._- "


class FileName(NamedTuple):
    stem: str  # empty if the name is only a role, like protein.faa
    is_derived: bool
    is_second_choice: bool
    is_part: bool


def ending(name: str) -> str:
    found = _ENDING.search(_PACKING.sub("", name))
    return found[1].lower() if found else ""


def read_name(name: str) -> FileName:
    """The stem is the name without its endings, and without the words that say what the file holds."""
    stem = _ENDING.sub("", _PACKING.sub("", name))
    if proteome := _UNIPROT_DNA.fullmatch(stem):
        return FileName(proteome[1], is_derived=True, is_second_choice=False, is_part=False)
    roles = {"derived"} if ending(name) in ("ffn", "frn", "cds", "cdna", "codingseq") else set()
    while word := _LAST_ROLE.search(stem):
        if word[0].isupper() and not word["derived"]:
            break  # in strain_AA or isolate-DNA, a word in capitals is part of the name
        roles.add(str(word.lastgroup))
        if word["part"] and word["part"].lower().startswith("dna_rm"):
            roles.add("second")
        stem = stem[: word.start()]
    return FileName(stem, "derived" in roles, "second" in roles, "part" in roles)


def extends(stem: str, shorter: str) -> bool:
    """Like Homo_sapiens.GRCh38.110 and Homo_sapiens.GRCh38, but not strain12 and strain1."""
    stem, shorter = stem.casefold(), shorter.casefold()
    return stem.startswith(shorter) and stem[len(shorter) :][:1] in _SEPARATORS


def differ_in_version(stem: str, other: str) -> bool:
    """Phytozome numbers an assembly v6.0, and its annotations v6.1, TAIR10 or the like."""
    one, two = _PHYTOZOME.match(stem), _PHYTOZOME.match(other)
    return bool(one and two and one[1] == two[1])
