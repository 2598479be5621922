"""How reports look in a notebook."""

# Colours are left to the notebook's theme. Jupyter's own rules for tables are very specific.
_STYLE = """
.sezon { max-width: 54rem; }
.sezon h3 { font-size: 1.1em !important; margin: 0.5em 0 !important; }
.sezon p { margin: 0.6em 0 !important; text-align: left !important; }
.sezon dl { display: grid; grid-template-columns: max-content 1fr; gap: 0.1em 1em; }
.sezon dt, .sezon dd { float: none !important; width: auto !important; margin: 0 !important; }
.sezon dt { font-weight: normal !important; opacity: 0.7; }
.sezon table { margin: 0.4em 0 !important; table-layout: auto !important; }
.sezon th, .sezon td { text-align: left !important; padding: 0.2em 0.7em !important; }
.sezon .number { text-align: right !important; font-variant-numeric: tabular-nums; }
.sezon .table { overflow-x: auto; }
.sezon .caption { font-style: italic; }
.sezon .conclusion { padding-left: 0.8em; border-left: 3px solid #0072b2; }
.sezon figure, .sezon pre { margin: 0 !important; }
.sezon svg { max-width: 100%; height: auto; }
"""


def styled(html: str) -> str:
    """The last two classes keep a `$` in a name from starting a formula."""
    return f'<style>{_STYLE}</style><div class="sezon tex2jax_ignore mathjax_ignore">{html}</div>'
