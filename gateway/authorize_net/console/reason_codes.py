"""The page that lists reason codes."""

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from gateway.authorize_net import reasons
from gateway.console.frame import render
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import folded

blueprint = Blueprint("reason_codes", __name__, url_prefix="/<login>")


@blueprint.get("/reason-codes")
def reason_codes(work: UnitOfWork) -> ResponseReturnValue:
    words = folded(request.args.get("text", "")).split()
    texts = {code: reasons.wire_text(code, "…") for code in sorted(reasons.TABLE)}
    rows = [
        (code, reasons.TABLE[code].response_code, text)
        for code, text in texts.items()
        if all(word == str(code) if word.isdigit() else word in folded(text) for word in words)
    ]
    return render(work, "authorize_net/console/reason_codes.html", rows=rows)
