"""Signs in with suds, which ignores proxies, and prints the result code."""

import sys

from suds.client import Client

client = Client("https://api.authorize.net/soap/v1/Service.asmx?WSDL", cache=None)
print(client.service.AuthenticateTest({"name": sys.argv[1], "transactionKey": sys.argv[2]})[0])
