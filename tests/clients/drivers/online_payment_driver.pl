# Runs one Business::OnlinePayment call, and prints the transaction id or the error.
use strict;
use warnings;
use Business::OnlinePayment;
use JSON::PP;
use Net::HTTPS::Any;

my ($port, $login, $key, $action, @arguments) = @ARGV;

# The client always dials port 443, whatever it is told.
my $https_post = \&Net::HTTPS::Any::https_post;
{
    no warnings 'redefine';
    *Net::HTTPS::Any::https_post = sub { $https_post->(@_, host => '127.0.0.1', port => $port) };
}

my %card = (
    card_number => '4111111111111111', expiration => '05/35',
    first_name => 'Ada', last_name => 'Tester', company => 'Tea, Ltd',
);
my %actions = (
    sale      => { action => 'Normal Authorization', amount => $arguments[0], %card },
    authorize => { action => 'Authorization Only', amount => $arguments[0], %card },
    capture   => { action => 'Post Authorization', order_number => $arguments[0], amount => $arguments[1] },
    void      => { action => 'Void', order_number => $arguments[0] },
    refund    => { action => 'Credit', order_number => $arguments[0], amount => $arguments[1], %card },
);

my $payment = Business::OnlinePayment->new('AuthorizeNet');
$payment->server('127.0.0.1');
$payment->content(type => 'VISA', login => $login, password => $key, %{ $actions{$action} });
$payment->submit;
print encode_json(
    $payment->is_success ? { id => $payment->order_number } : { reason => $payment->result_code }
);
