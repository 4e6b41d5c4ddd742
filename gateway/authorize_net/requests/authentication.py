"""Authentication of a request, by transaction key or by fingerprint."""

from hmac import compare_digest

from gateway.authorize_net.reasons import Reason, ReasonCodeError
from gateway.authorize_net.requests import fingerprints
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.settings import Settings
from gateway.merchants.credentials import DEMO_SIGNATURE_KEY, DEMO_TRANSACTION_KEY
from gateway.merchants.merchant import Merchant
from gateway.services.callers import Caller
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import quote, to_wire


def unknown_login(form: Form) -> ReasonCodeError:
    if "x_login" not in form:
        return ReasonCodeError(
            Reason.BAD_LOGIN, "x_login is missing; send the fields as a form post"
        )
    return ReasonCodeError(
        Reason.BAD_LOGIN, f"no merchant has the login {quote(form.get('x_login'))}"
    )


def require_available(work: UnitOfWork, caller: Caller) -> None:
    """Raise a refusal if the account is inactive, or its era does not take this HTTP method."""
    settings = Settings.of(work.merchant)
    if caller.method == "GET" and not settings.era_rules.accepts_get:
        why = f"the gateway of {settings.era} takes no GET; use POST, or change the era setting"
        raise ReasonCodeError(Reason.UNACCEPTABLE, why)
    if caller.method == "GET":
        work.remarks.append("Since 2016 the real gateway answers a GET with reason 66. Use POST.")
    if not settings.active:
        raise ReasonCodeError(Reason.BAD_LOGIN, "the account's active setting is off")


def authenticate(work: UnitOfWork, form: Form, caller: Caller) -> str | None:
    """Raise a refusal unless the credentials are right. Returns the digest of any fingerprint."""
    require_available(work, caller)
    settings = Settings.of(work.merchant)
    if key := form.get("x_tran_key"):
        check_key(work, key, caller)
    elif "x_fp_hash" in form:
        key, signed = fingerprints.verify(work, form)
        _refuse_remote_demo_key(key, caller, Reason.BAD_KEY)
        return fingerprints.require_fresh(work, form, signed)
    elif settings.require_password:
        reason = Reason.BAD_KEY if is_from_browser(form) else settings.era_rules.wrong_key_reason
        why = "there is neither an x_tran_key nor an x_fp_hash, and require_password is on"
        raise ReasonCodeError(reason, why)
    return None


def check_key(work: UnitOfWork, key: str, caller: Caller) -> None:
    merchant, reason = work.merchant, Settings.of(work.merchant).era_rules.wrong_key_reason
    accepted = merchant.accepted_keys("transaction_key", work.now)
    if not any(compare_digest(to_wire(key), each.encode()) for each in accepted):
        state = "an old" if key == merchant.old_transaction_key else "not the"
        why = f"x_tran_key is {state} transaction key of {merchant.login}"
        raise ReasonCodeError(reason, why + what_key_is(merchant, key))
    _refuse_remote_demo_key(key, caller, reason)


def what_key_is(merchant: Merchant, sent: str) -> str:
    """Make a clause that says which of the account's keys a wrong one is, or none."""
    keys = {
        "transaction key": merchant.transaction_key,
        "signature key": merchant.signature_key,
        "public client key": merchant.client_key,
        "MD5 secret": merchant.md5_secret,
    }
    for name, key in keys.items():
        if key and sent == key:
            return f"; it is the {name}"
        if key and sent.strip(" \"'\r\n").lower() == key.lower():
            return f"; it is the {name}, but with quotes, spaces or another letter case"
    return ""


def is_from_browser(form: Form) -> bool:
    if "x_show_form" in form:
        return True
    signed = "x_fp_hash" in form or "x_fp_timestamp" in form
    return "x_tran_key" not in form and (signed or "x_relay_always" in form)


def _refuse_remote_demo_key(key: str, caller: Caller, reason: int) -> None:
    if not caller.is_local and (key == DEMO_TRANSACTION_KEY or key.upper() == DEMO_SIGNATURE_KEY):
        raise ReasonCodeError(
            reason, f"the published demo keys are for local callers; {caller.why_remote}"
        )
