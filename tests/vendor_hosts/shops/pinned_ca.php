<?php
// Posts a form as the vendor's PHP SDK and osCommerce do, trusting only a CA file of its own.
$curl = curl_init('https://secure2.authorize.net/gateway/transact.dll');
curl_setopt_array($curl, [CURLOPT_POSTFIELDS => $argv[2], CURLOPT_CAINFO => $argv[1]]);
exit(curl_exec($curl) ? 0 : curl_errno($curl));
