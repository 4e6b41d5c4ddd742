<?php
// Run it with: tenderbox run -- phpunit GatewayTest.php

use PHPUnit\Framework\TestCase;

/** A new merchant on the server that TENDERBOX_URL names. */
final class Tenderbox
{
    public string $url;
    public array $account;

    public function __construct()
    {
        $this->url = getenv('TENDERBOX_URL') ?: 'http://127.0.0.1:8295';
        $this->account = $this->control('POST', '', []);
    }

    /** Call the control API, by a path below this merchant. */
    public function call(string $method, string $path, ?array $body = null): ?array
    {
        return $this->control($method, "/{$this->account['login']}$path", $body);
    }

    /** Pay as a shop would, and return the reply's fields. Call your shop in its place. */
    public function pay(array $fields): array
    {
        $fields += ['x_card_num' => '4111111111111111', 'x_exp_date' => '1249'];
        $fields += ['x_login' => $this->account['login'], 'x_tran_key' => $this->account['transaction_key']];
        return explode(',', $this->send('POST', '/gateway/transact.dll', http_build_query($fields)));
    }

    private function control(string $method, string $path, ?array $body): ?array
    {
        $json = $body === null ? '' : json_encode($body);
        return json_decode($this->send($method, "/control/v1/merchants$path", $json), true);
    }

    private function send(string $method, string $path, string $body): string
    {
        $curl = curl_init($this->url . $path);
        curl_setopt_array($curl, [
            CURLOPT_CUSTOMREQUEST => $method,
            CURLOPT_POSTFIELDS => $body,
            CURLOPT_HTTPHEADER => ['Authorization: Bearer ' . getenv('TENDERBOX_ADMIN_TOKEN')],
            CURLOPT_RETURNTRANSFER => true,
        ]);
        $answer = curl_exec($curl);
        if ($answer === false || curl_getinfo($curl, CURLINFO_RESPONSE_CODE) >= 300) {
            throw new RuntimeException($answer ?: curl_error($curl));
        }
        return $answer;
    }
}

final class GatewayTest extends TestCase
{
    private Tenderbox $tenderbox;

    protected function setUp(): void
    {
        $this->tenderbox = new Tenderbox();
    }

    public function testAShortCardIsHeldForTheRest(): void
    {
        $card = $this->tenderbox->call('POST', '/cards', ['balance' => '30.00']);
        $this->tenderbox->call('PATCH', '/settings', ['allow_partial_auth' => true]);
        $this->tenderbox->pay(['x_amount' => '100.00', 'x_card_num' => $card['number'], 'x_invoice_num' => 'A-17']);

        [$payment] = $this->tenderbox->call('GET', '/transactions?invoice_number=A-17')['items'];
        $this->assertSame(['held', '30.00'], [$payment['status'], $payment['amount']]);
    }

    public function testARetryAfterADeclineGoesThrough(): void
    {
        $this->tenderbox->call('POST', '/faults', ['action' => 'reason', 'reason_code' => 2]);

        $this->assertSame('2', $this->tenderbox->pay(['x_amount' => '50.00'])[0]);
        $this->assertSame('1', $this->tenderbox->pay(['x_amount' => '50.00'])[0]);
    }

    public function testThePaymentStandsWhenItsSilentPostIsLost(): void
    {
        $this->tenderbox->call('PATCH', '/settings', ['silent_post_url' => 'http://127.0.0.1:8000/silent-post']);
        $this->tenderbox->call('POST', '/faults', ['action' => 'drop_delivery']);
        $this->tenderbox->pay(['x_amount' => '50.00']);

        [$lost] = $this->tenderbox->call('GET', '/deliveries?status=failed&wait=10')['items'];
        $this->assertSame('captured', $this->tenderbox->call('GET', "/transactions/{$lost['transaction_id']}")['status']);
    }
}
