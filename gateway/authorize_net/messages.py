"""The message codes of the XML API, and the refusal that carries one."""

TEXTS = {
    "I00001": "Successful.",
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
    "E00027": "The transaction was unsuccessful.",
    "E00029": "Payment information is required.",
    "E00039": "A duplicate record already exists.",
    "E00040": "The record cannot be found.",
    "E00041": "One or more fields in the profile must contain a value.",
    "E00042": "You cannot add more than 10 payment profiles.",
    "E00043": "You cannot add more than 100 shipping addresses.",
    "E00044": "Customer Information Manager is not enabled.",
    "E00045": "The root node does not reference a valid XML namespace.",
    "E00051": "The original transaction was not issued for this payment profile.",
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
    "E00120": "Payment and Shipping Profile IDs cannot be specified when creating new profiles.",
    "E00121": "No default payment/shipping profile found.",
}


class Failure(Exception):
    """A call is refused. The explanation is for the journal, and never goes on the wire."""

    def __init__(self, code: str, explanation: str, text: str = "", *, field: str = "") -> None:
        super().__init__(explanation)
        self.code = code
        self.text = text or TEXTS[code]
        self.field = field  # The value at fault, as the control API and the pages name it.
