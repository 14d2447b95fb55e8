"""What the source's annotation states of a feature."""

from orthoduck.readers.annotations.attributes import ColumnAttributes
from orthoduck.readers.annotations.records import Attributes


def stated(attributes: Attributes, key: str) -> list[str]:
    """A column is parsed only if it may hold the key, since it then keeps all its values in memory."""
    if isinstance(attributes, ColumnAttributes) and key not in attributes.text:
        return []
    return list(attributes.get(key, ()))


def is_stated_pseudo(attributes: Attributes) -> bool:
    if isinstance(attributes, ColumnAttributes) and "pseudo" not in attributes.text:
        return False
    return bool(stated(attributes, "pseudogene")) or stated(attributes, "pseudo") not in ([], ["false"])
