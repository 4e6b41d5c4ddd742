"""Whether a request may act for the merchant that it names."""

from hmac import compare_digest

from gateway.access import Caller
from gateway.accounts.credentials import DEMO_TRANSACTION_KEY
from gateway.accounts.merchant import Merchant
from gateway.authnet.form import Form
from gateway.authnet.reasons import Reason, Refusal
from gateway.text import quote, to_wire


def unknown_login(form: Form) -> Refusal:
    if "x_login" not in form:
        return Refusal(Reason.BAD_LOGIN, "x_login is missing; send the fields as a form post")
    return Refusal(Reason.BAD_LOGIN, f"no merchant has the login {quote(form.get('x_login'))}")


def authenticate(merchant: Merchant, form: Form, caller: Caller) -> None:
    if not merchant.settings.active:
        raise Refusal(Reason.BAD_LOGIN, "the account's active setting is off")
    reason = merchant.era.wrong_key_reason
    key = form.get("x_tran_key")
    if not key and merchant.settings.require_password:
        raise Refusal(reason, "x_tran_key is missing")
    if key and not compare_digest(to_wire(key), merchant.transaction_key.encode()):
        raise Refusal(reason, f"x_tran_key is not the transaction key of {merchant.login}")
    if key == DEMO_TRANSACTION_KEY and not caller.is_local:
        raise Refusal(reason, f"the published demo keys are for local callers; {caller.why_remote}")
