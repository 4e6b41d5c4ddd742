<?php
// Makes each operation for profiles with PHP's SoapClient, and prints what it made of the replies.
[, $url, $name, $transactionKey] = $argv;
if (!str_starts_with($url, 'http://127.0.0.1:')) exit('not a loopback URL');
$client = new SoapClient("$url?WSDL", ['cache_wsdl' => WSDL_CACHE_NONE]);
$call = function ($operation, $content = []) use ($client, $name, $transactionKey) {
    $content['merchantAuthentication'] = compact('name', 'transactionKey');
    $result = $client->$operation($content)->{"{$operation}Result"};
    if ($result->resultCode != 'Ok') throw new Exception(json_encode($result));
    return $result;
};

$call('AuthenticateTest');
$account = ['routingNumber' => '121042882', 'accountNumber' => '123456789', 'nameOnAccount' => 'Ada'];
$byBank = ['payment' => ['bankAccount' => $account]];
$profile = ['email' => 'ada@example.test', 'paymentProfiles' => [$byBank], 'shipToList' => [['city' => 'Oslo']]];
$owner = ['customerProfileId' => $call('CreateCustomerProfile', compact('profile'))->customerProfileId];
$card = ['creditCard' => ['cardNumber' => '4111111111111111', 'expirationDate' => '2035-12']];
$paymentProfile = ['billTo' => ['zip' => '46225'], 'payment' => $card];
$added = $call('CreateCustomerPaymentProfile', $owner + compact('paymentProfile'));
$ids = $owner + ['customerPaymentProfileId' => $added->customerPaymentProfileId];
$call('UpdateCustomerPaymentProfile', $owner + ['paymentProfile' => $paymentProfile + $ids]);
$call('ValidateCustomerPaymentProfile', $ids + ['customerShippingAddressId' => 0, 'validationMode' => 'testMode']);
$address = ['customerAddressId' => $call('CreateCustomerShippingAddress', $owner + ['address' => ['zip' => '1']])->customerAddressId];
$call('UpdateCustomerShippingAddress', $owner + ['address' => $address + ['zip' => '2']]);
$item = ['itemId' => '1', 'name' => 'Tea', 'quantity' => 1, 'unitPrice' => 2];
$transaction = ['profileTransAuthCapture' => $ids + ['amount' => 100, 'lineItems' => [$item, $item]]];
$extraOptions = 'x_allow_partial_auth=true';
$reply = explode(',', $call('CreateCustomerProfileTransaction', compact('transaction', 'extraOptions'))->directResponse);
$call('UpdateSplitTenderGroup', ['splitTenderId' => $reply[52], 'splitTenderStatus' => 'voided']);
$stored = $call('GetCustomerProfile', $owner)->profile->paymentProfiles->CustomerPaymentProfileMaskedType;
$seen = [
    'codes' => [$reply[0], $client->IsAlive()->IsAliveResult->resultCode],
    'masks' => [$stored[0]->payment->bankAccount->accountNumber, $call('GetCustomerPaymentProfile', $ids)->paymentProfile->payment->creditCard->cardNumber],
    'zip' => $call('GetCustomerShippingAddress', $owner + $address)->address->zip,
    'listed' => $call('GetCustomerProfileIds')->ids->long === $owner['customerProfileId'],
];
$call('DeleteCustomerShippingAddress', $owner + $address);
$call('DeleteCustomerPaymentProfile', $ids);
$call('DeleteCustomerProfile', $owner);
echo json_encode($seen);
