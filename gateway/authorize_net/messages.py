"""The message codes of the XML API, and the refusal that carries one."""

from collections.abc import Sequence

TEXTS = {
    "I00001": "Successful.",
    "I00002": "The subscription has already been canceled.",
    "I00004": "No records found.",
    "E00001": "An error occurred during processing. Please try again.",
    "E00003": "An error occurred while parsing the XML request.",
    "E00004": "The name of the requested API method is invalid.",
    "E00005": "The transaction key or API key is invalid or not present.",
    "E00006": "The API user name is invalid or not present.",
    "E00007": "User authentication failed due to invalid authentication values.",
    "E00008": "User authentication failed. The account or API user is inactive.",
    "E00011": "Access denied. You do not have permissions to call the Transaction Details API.",
    "E00013": "The field is invalid.",
    "E00014": "A required field is not present.",
    "E00015": "The field length is invalid.",
    "E00017": "Start Date must not occur before the submission date.",
    "E00018": "Credit Card expires before the start of the subscription.",
    "E00020": "The payment gateway account is not enabled for eCheck.Net subscriptions.",
    "E00024": "Trial Occurrences is required when Trial Amount is specified.",
    "E00025": "Automated Recurring Billing is not enabled.",
    "E00026": "Both Trial Amount and Trial Occurrences are required.",
    "E00027": "The transaction was unsuccessful.",
    "E00028": "Trial Occurrences must be less than Total Occurrences.",
    "E00029": "Payment information is required.",
    "E00030": "The payment schedule is required.",
    "E00031": "The amount is required.",
    "E00032": "The start date is required.",
    "E00033": "The start date cannot be changed.",
    "E00034": "The interval information cannot be changed.",
    "E00035": "The subscription cannot be found.",
    "E00036": "The payment type cannot be changed.",
    "E00038": "The subscription cannot be canceled.",
    "E00039": "A duplicate record already exists.",
    "E00040": "The record cannot be found.",
    "E00041": "One or more fields in the profile must contain a value.",
    "E00042": "You cannot add more than 10 payment profiles.",
    "E00043": "You cannot add more than 100 shipping addresses.",
    "E00044": "Customer Information Manager is not enabled.",
    "E00045": "The root node does not reference a valid XML namespace.",
    "E00051": "The original transaction was not issued for this payment profile.",
    "E00059": "The authentication type is not allowed for this method call.",
    "E00076": "dataDescriptor contains invalid value.",
    "E00089": "Payment data is required when requesting CreateProfile.",
    "E00091": "PaymentProfileId cannot be sent with payment data.",
    "E00092": "ShippingProfileId cannot be sent with ShipTo data.",
    "E00093": "PaymentProfile cannot be sent with billing data.",
    "E00095": "ShippingProfileId is not provided within Customer Profile.",
    "E00099": "Customer profile creation failed. This transaction ID is invalid.",
    "E00100": "Customer profile creation failed. This transaction type does not support profile "
    "creation.",
    "E00101": "Customer profile creation failed.",
    "E00102": "Customer Info is missing.",
    "E00108": "CustomerProfileId cannot be sent with customer data.",
    "E00109": "CustomerAddressId cannot be sent with shipTo data.",
    "E00110": "CustomerPaymentProfileId is not provided within Customer Profile.",
    "E00111": "The original subscription was not created with this Customer Profile.",
    "E00114": "Invalid OTS Token.",
    "E00115": "Expired OTS Token.",
    "E00116": "OTS Token access violation",
    "E00117": "OTS Service Error 'Field validation error.'",
    "E00119": "Payment information should not be sent to Hosted Payment Page request.",
    "E00120": "Payment and Shipping Profile IDs cannot be specified when creating new profiles.",
    "E00121": "No default payment/shipping profile found.",
    "E_WC_02": "A HTTPS connection is required.",  # Accept.js passes this on as its own.
}


class CallError(Exception):
    """A call is refused. The explanation is for the journal, and never goes on the wire."""

    def __init__(self, code: str, explanation: str, text: str = "", *, field: str = "") -> None:
        super().__init__(explanation)
        self.code = code
        self.text = text or TEXTS[code]
        self.field = field  # The control API and the pages show the error at this input.

        self.others: Sequence[CallError] = ()  # The reply lists these further errors too.


def invalid_field(name: str, explanation: str, *, field: str = "") -> CallError:
    return CallError("E00013", explanation, f"The field is invalid for {name}.", field=field)


def raise_all(failures: Sequence[CallError]) -> None:
    """Raise the first of these, if there are any, with the rest attached."""
    if failures:
        failures[0].others = failures[1:]
        raise failures[0]
