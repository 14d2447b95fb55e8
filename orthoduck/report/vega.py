"""Vega, which draws Altair's charts in a page."""

import altair as alt
import vl_convert

VEGA_LITE = ".".join(alt.SCHEMA_VERSION.split(".")[:2])


def bundle() -> str:
    """Vega, Vega-Lite and Vega-Embed, as one script that is safe inside a page."""
    script = vl_convert.javascript_bundle(vl_version=VEGA_LITE)  # type: ignore[call-arg]
    # The HTML parser would act on these two even inside a string of the script.
    return script.replace("</script", r"<\/script").replace("<!--", r"\x3c!--")
