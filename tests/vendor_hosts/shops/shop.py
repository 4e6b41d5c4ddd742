"""Posts a form to the vendor's address with urllib or Requests, and prints the reply."""

import sys
from urllib.request import urlopen

import requests

URL = "https://secure2.authorize.net/gateway/transact.dll"
library, form = sys.argv[1:]
if library == "requests":
    print(requests.post(URL, form, timeout=30).text)
else:
    with urlopen(URL, form.encode(), timeout=30) as reply:
        print(reply.read().decode())
