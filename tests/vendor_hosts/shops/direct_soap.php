<?php
// Signs in with PHP's SoapClient, which ignores proxies, and prints the result code.
[, $name, $transactionKey] = $argv;
$client = new SoapClient('https://api.authorize.net/soap/v1/Service.asmx?WSDL', ['cache_wsdl' => WSDL_CACHE_NONE]);
$reply = $client->AuthenticateTest(['merchantAuthentication' => compact('name', 'transactionKey')]);
echo $reply->AuthenticateTestResult->resultCode;
