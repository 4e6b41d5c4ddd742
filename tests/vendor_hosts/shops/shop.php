<?php
// Posts a form to the vendor's address with PHP's curl extension, and prints the reply.
$curl = curl_init('https://secure2.authorize.net/gateway/transact.dll');
curl_setopt($curl, CURLOPT_POSTFIELDS, $argv[1] ?? $_SERVER['QUERY_STRING']);
curl_setopt($curl, CURLOPT_RETURNTRANSFER, true);
echo curl_exec($curl) ?: curl_error($curl);
