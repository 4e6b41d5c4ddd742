"""The shop's account at the gateway. The defaults are those of Tenderbox's demo merchant."""

import os
from urllib.parse import urljoin

_LOCAL_URL = f"http://127.0.0.1:{os.environ.get('TENDERBOX_PORT') or 8295}"
GATEWAY = urljoin(os.environ.get("GATEWAY_URL", _LOCAL_URL), "/").rstrip("/")
LOGIN = os.environ.get("GATEWAY_LOGIN", "demoLogin01")
TRANSACTION_KEY = os.environ.get("GATEWAY_TRANSACTION_KEY", "DemoTranKey12345")
SIGNATURE_KEY = os.environ.get("GATEWAY_SIGNATURE_KEY", "0123456789ABCDEF" * 8)
