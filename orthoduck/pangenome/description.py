"""Give each group its counts, its frequency class, a symbol and a description."""

from orthoduck.database.steps import Database
from orthoduck.pangenome.statuses import HIDDEN_BY
from orthoduck.parameters.groups import DESCRIPTIONS, FREQUENCY_CLASSES

# The causes of `unknown` that are faults of the assembly. With any other, only the annotation can speak.
HIDDEN_CAUSES = [*HIDDEN_BY, *HIDDEN_BY.values()]
# Words that tell nothing of what a protein does.
_FILLER_WORDS = (
    "a|and|bacteria|cds|conserved|containing|domain|exported|expressed|family|fragment|function|gene|"
    "homolog|hypothetical|in|integral|isoform|like|low|membrane|of|orf|partial|possible|predicted|probable|"
    "product|protein|pseudogene|putative|quality|related|secreted|similar|to|uncharacteri[sz]ed|unknown|"
    r"unnamed|x\d+"
)


def describe_groups(database: Database) -> None:
    database.apply(
        "pangenome/describe_groups",
        hidden_causes=HIDDEN_CAUSES,
        filler_words=_FILLER_WORDS,
        **FREQUENCY_CLASSES._asdict(),
        **DESCRIPTIONS._asdict(),
    )
