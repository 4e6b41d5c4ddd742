"""Whether a request may act for the merchant that it names."""

from hmac import compare_digest

from gateway.authorize_net.reasons import Reason, Refusal
from gateway.authorize_net.requests import fingerprints
from gateway.authorize_net.requests.form import Form
from gateway.merchants.credentials import DEMO_SIGNATURE_KEY, DEMO_TRANSACTION_KEY
from gateway.store.unit_of_work import Work
from gateway.text import quote, to_wire
from gateway.web.access import Caller


def unknown_login(form: Form) -> Refusal:
    if "x_login" not in form:
        return Refusal(Reason.BAD_LOGIN, "x_login is missing; send the fields as a form post")
    return Refusal(Reason.BAD_LOGIN, f"no merchant has the login {quote(form.get('x_login'))}")


def require_open_door(work: Work, caller: Caller) -> None:
    settings = work.merchant.settings
    if caller.method == "GET" and not work.merchant.era.accepts_get:
        raise Refusal(Reason.UNACCEPTABLE, f"the gateway of {settings.era} takes no GET")
    if not settings.active:
        raise Refusal(Reason.BAD_LOGIN, "the account's active setting is off")


def authenticate(work: Work, form: Form, caller: Caller) -> str | None:
    """Returns the digest of the fingerprint, when that is what vouched for the request."""
    require_open_door(work, caller)
    merchant = work.merchant
    if key := form.get("x_tran_key"):
        check_key(work, key, caller)
    elif "x_fp_hash" in form:
        _keep_demo_keys_local(fingerprints.signing_key(work, form), caller, Reason.BAD_KEY)
        return fingerprints.require_fresh(work, form)
    elif merchant.settings.require_password:
        reason = Reason.BAD_KEY if comes_from_a_browser(form) else merchant.era.wrong_key_reason
        raise Refusal(reason, "there is neither an x_tran_key nor an x_fp_hash")
    return None


def check_key(work: Work, key: str, caller: Caller) -> None:
    merchant = work.merchant
    accepted, reason = (
        merchant.accepted_keys("transaction_key", work.now),
        merchant.era.wrong_key_reason,
    )
    if not any(compare_digest(to_wire(key), each.encode()) for each in accepted):
        state = "an old" if key == merchant.old_transaction_key else "not the"
        raise Refusal(reason, f"x_tran_key is {state} transaction key of {merchant.login}")
    _keep_demo_keys_local(key, caller, reason)


def comes_from_a_browser(form: Form) -> bool:
    if "x_show_form" in form:
        return True
    signed = "x_fp_hash" in form or "x_fp_timestamp" in form
    return "x_tran_key" not in form and (signed or "x_relay_always" in form)


def _keep_demo_keys_local(key: str, caller: Caller, reason: int) -> None:
    if not caller.is_local and (key == DEMO_TRANSACTION_KEY or key.upper() == DEMO_SIGNATURE_KEY):
        raise Refusal(reason, f"the published demo keys are for local callers; {caller.why_remote}")
