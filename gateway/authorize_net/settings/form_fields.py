"""The optional fields of a payment form, which a merchant can show, make editable or require."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class FormField:
    name: str
    group: str
    label: str
    full_label: str  # Reason 33 names the field by this.

    @property
    def wire_name(self) -> str:
        return f"x_{self.name}"


def _group(
    group: str, labels: dict[str, str], prefix: str = "", owner: str = ""
) -> list[FormField]:
    return [FormField(prefix + name, group, label, owner + label) for name, label in labels.items()]


_ADDRESS = {
    "first_name": "First Name",
    "last_name": "Last Name",
    "company": "Company",
    "address": "Address",
    "city": "City",
    "state": "State/Province",
    "zip": "Zip/Postal Code",
    "country": "Country",
}
_ADDITIONAL = {
    "tax": "Tax",
    "freight": "Freight",
    "duty": "Duty",
    "tax_exempt": "Tax Exempt",
    "po_num": "PO Number",
}

FORM_FIELDS = {
    field.name: field
    for field in (
        *_group("payment", {"card_code": "Card Code", "recurring_billing": "Recurring Billing"}),
        *_group("order", {"invoice_num": "Invoice Number", "description": "Description"}),
        *_group("billing", {"cust_id": "Customer ID"}),
        *_group("billing", _ADDRESS, owner="Bill To "),
        *_group("billing", {"email": "Email", "phone": "Phone", "fax": "Fax"}),
        *_group("shipping", _ADDRESS, prefix="ship_to_", owner="Ship To "),
        *_group("additional", _ADDITIONAL),
    )
}
