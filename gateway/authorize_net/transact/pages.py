"""What transact.dll sends back, and the vendor's bare pages."""

from dataclasses import dataclass

from flask import render_template
from markupsafe import escape

from gateway.authorize_net.transactions.result import Result


@dataclass(frozen=True, slots=True)
class Page:
    body: str
    name: str = ""  # Stands for a long page in the journal.
    location: str = ""  # Makes it a redirect.

    @property
    def in_journal(self) -> str:
        return f"({self.name})" if self.name else self.body


def error_page(result: Result) -> Page:
    text = str(escape(result.text)).replace("&#39;", "'")  # Clients match the vendor's text.
    return Page(
        "<HTML><BODY><H3>The following errors have occurred.</H3>"
        f"({result.reason:d}) {text}<BR></BODY></HTML>"
    )


def relay_failure_page(result: Result) -> Page:
    return Page(render_template("authorize_net/transact/relay_failure.html", text=result.text))
