"""Settings for subscriptions, which the vendor calls Automated Recurring Billing."""

from dataclasses import dataclass
from enum import StrEnum

from gateway.merchants.settings import flag, setting
from gateway.values.fields import Choice, Several


class Notice(StrEnum):
    """An e-mail that the merchant can ask for."""

    DAILY_SUMMARY = "daily_summary"
    FAILED_PAYMENT = "failed_payment"
    DUE_TO_EXPIRE = "due_to_expire"
    CARD_EXPIRATION = "card_expiration"
    SUSPENSION = "suspension"
    TERMINATION = "termination"
    EXPIRATION = "expiration"


NOTICE_SUBJECTS: dict[str, str] = {
    Notice.DAILY_SUMMARY: "Daily Transaction Summary",
    Notice.FAILED_PAYMENT: "Failed Transaction Notice",
    Notice.DUE_TO_EXPIRE: "Subscription Due for Expiration",
    Notice.CARD_EXPIRATION: "Credit Card Expiration",
    Notice.SUSPENSION: "Subscription Suspension",
    Notice.TERMINATION: "Subscription Termination",
    Notice.EXPIRATION: "Subscription Expiration",
}


@dataclass(frozen=True, kw_only=True)
class SubscriptionSettings:
    recurring_billing: bool = flag(
        True,
        "Automated Recurring Billing",
        "When off, the calls for subscriptions answer E00025, and their payments fail.",
    )
    automatic_retry: bool = flag(
        False,
        "Automatic Retry",
        "Any failed payment suspends its subscription, and is tried again after an update.",
    )
    email_subscriber: bool = flag(
        False,
        "Email customer for each successfully authorized ARB transaction",
        "This takes the place of `email_customer` for a subscription's payments.",
    )
    subscription_notices: tuple[str, ...] = setting(
        (),
        Several(Choice({str(name): subject for name, subject in NOTICE_SUBJECTS.items()})),
        "Notices to the merchant",
        "These go to `merchant_email`, from the daily run.",
    )
    obsolete_status_element: bool = flag(
        True,
        "Repeat the status as Status",
        "As the real gateway does. Older SDKs read only that element, and "
        "`python-authorizenet` refuses it.",
    )
