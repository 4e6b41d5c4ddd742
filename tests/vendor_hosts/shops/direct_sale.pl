# Pays with Business::OnlinePayment, which ignores proxies, and prints the response code.
use strict;
use warnings;
use Business::OnlinePayment;

my ($login, $key) = @ARGV;
my $payment = Business::OnlinePayment->new('AuthorizeNet');
$payment->content(
    type => 'VISA', login => $login, password => $key, action => 'Normal Authorization',
    amount => '9.00', card_number => '4111111111111111', expiration => '05/35',
    first_name => 'Ada', last_name => 'Tester',
);
$payment->submit;
die $payment->error_message unless $payment->is_success;
print $payment->result_code;
