"""SOAP requests, written by hand."""

from tests.support.api_shop import to_xml

SOAP = "/soap/v1/Service.asmx"
NAMESPACE = "https://api.authorize.net/soap/v1/"


def envelope(operation, inner):
    body = f'<s:Body><{operation} xmlns="{NAMESPACE}">{inner}</{operation}></s:Body>'
    return f'<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">{body}</s:Envelope>'.encode()


def soap_text(shop, operation, **content):
    keys = {"name": shop.login, "transactionKey": shop.account["transaction_key"]}
    return envelope(operation, to_xml({"merchantAuthentication": keys, **content}))


def soap_call(shop, operation, **content):
    return shop.site.send("POST", SOAP, soap_text(shop, operation, **content))
