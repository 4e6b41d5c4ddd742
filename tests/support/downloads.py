"""Transaction downloads as the vendor writes them, for tests of the import."""

import csv
import io
from urllib.parse import urlencode

FIRST_ID = 60_100_000_001
SALE = {
    "Transaction ID": str(FIRST_ID),
    "Transaction Status": "Settled Successfully",
    "Settlement Amount": "1025.50",
    "Settlement Date/Time": "14-Dec-2029 05:10:00 PM PST",
    "Authorization Amount": "1025.50",
    "Submit Date/Time": "13-Dec-2029 04:30:00 PM PST",
    "Authorization Code": "01A2B3",
    "Reference Transaction ID": "Not Applicable",
    "Transaction Type": "Authorization w/ Auto Capture",
    "Address Verification Status": "Y - Street Address: Match -- First 5 Digits of Zip: Match",
    "Card Number": "XXXX0027",
    "Bank Account Number": "",
    "Total Amount": "1025.50",
    "Currency": "USD",
    "Invoice Number": "A-17",
    "Invoice Description": "Tea, and a kettle",
    "Customer Last Name": "Müller",
    "Ship-To First Name": "Zoë",
    "Reserved7": "",
}
TAB_SALE = {
    "Response Code": "1",
    "Transaction ID": str(FIRST_ID),
    "Submit Date/Time": "13-Dec-2029 04:30:00 PM PST",
    "Card Number": "XXXX0027",
    "Total Amount": "20.00",
    "Method": "M",
    "Action Code": "AUTH_CAPTURE",
}


def write(file, changes, base=SALE, separator=","):
    """Write one row for each set of changes to `base`. Ids count up from `FIRST_ID`."""
    writer = csv.DictWriter(file, base, delimiter=separator)
    writer.writeheader()
    for number, changed in enumerate(changes, FIRST_ID):
        writer.writerow(base | {"Transaction ID": number} | changed)


def download(*changes, **layout):
    text = io.StringIO()
    write(text, changes or [{}], **layout)
    return text.getvalue()


def upload(shop, file, **options):
    path = f"/control/v1/merchants/{shop.login}/imports?{urlencode(options)}"
    return shop.site.send("POST", path, file.encode() if isinstance(file, str) else file)


def imported(shop, file, **options):
    answer = upload(shop, file, **options)
    assert answer.status == 200, answer.text
    return answer.json
