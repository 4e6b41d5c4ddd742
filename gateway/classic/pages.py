"""The HTML answers of transact.dll."""

from flask import render_template
from markupsafe import escape

from gateway.authnet.result import Result
from gateway.ledger.money import format_amount


def error_page(result: Result) -> str:
    return (
        "<HTML><BODY><H3>The following errors have occurred.</H3>"
        f"({result.reason:d}) {_verbatim(result.text)}<BR></BODY></HTML>"
    )


def relay_failure_page(result: Result) -> str:
    return render_template("classic/relay_failure.html", text=result.text)


def result_page(result: Result) -> str:
    if result.response_code in (2, 3):
        return error_page(result)
    amount = None if result.amount is None else format_amount(result.amount)
    return render_template("classic/receipt.html", result=result, amount=amount)


def _verbatim(text: str) -> str:
    """Escaped, but for the apostrophes that clients match in the vendor's texts."""
    return str(escape(text)).replace("&#39;", "'")
