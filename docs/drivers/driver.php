<?php
// A driver for `tenderbox check`. Copy it, and replace the first three functions with calls to your
// shop. They stand in for a shop that takes split tender, and makes some common mistakes.

function create_order(): object
{
    return (object) ['invoice' => uniqid(), 'due' => '42.49', 'split_tender_id' => ''];
}

function check_out(object $order, string $number, string $expiry, string $code): void
{
    if (is_paid($order)) {
        return;
    }
    $form = http_build_query([
        'x_login' => 'oldShop',
        'x_tran_key' => 'MadeUpKey1234567',
        'x_delim_char' => '|',
        'x_invoice_num' => $order->invoice,
        'x_amount' => $order->due,
        'x_card_num' => $number,
        'x_exp_date' => $expiry,
        'x_card_code' => $code,
        'x_allow_partial_auth' => 'TRUE',
        'x_split_tender_id' => $order->split_tender_id,
    ]);
    $post = stream_context_create(['http' => ['method' => 'POST', 'content' => $form]]);
    $url = getenv('TENDERBOX_URL') . '/gateway/transact.dll';
    $reply = explode('|', (string) @file_get_contents($url, false, $post));
    if (count($reply) > 52 && in_array($reply[2], ['1', '295'])) {
        $order->due = number_format($order->due - $reply[9], 2, '.', '');
        $order->split_tender_id = $reply[52];
    }
}

function is_paid(object $order): bool
{
    return $order->due <= 0;
}

// The driver reads one question a line, and prints one answer a line.

$orders = [];
while ($line = fgets(STDIN)) {
    $asked = json_decode($line);
    $answer = [];
    switch ($asked->do) {
        case 'order':
            $orders[$asked->order] = create_order();
            $answer = ['amount' => $orders[$asked->order]->due];
            break;
        case 'pay':
            $card = $asked->card;
            check_out($orders[$asked->order], $card->number, $card->expiry, $card->code);
            break;
        case 'status':
            $answer = ['state' => is_paid($orders[$asked->order]) ? 'paid' : 'unpaid'];
            break;
        default:
            $answer = ['unsupported' => true];
    }
    echo json_encode($answer), "\n";
}
