# Creates, changes and cancels a subscription with Business::OnlinePayment, and prints its id.
use strict;
use warnings;
use Business::OnlinePayment;

my ($login, $key) = @ARGV;

sub submit {
    my $payment = Business::OnlinePayment->new('AuthorizeNet');
    $payment->server('127.0.0.1');
    $payment->content(type => 'VISA', login => $login, password => $key, @_);
    $payment->submit;
    die $payment->error_message unless $payment->is_success;
    return $payment->order_number;
}

my $id = submit(
    action => 'Recurring Authorization', interval => '1 month', start => '2030-02-01', periods => 12,
    amount => '9.00', card_number => '4111111111111111', expiration => '05/35',
    first_name => 'Ada', last_name => 'Tester',
);
submit(action => 'Modify Recurring Authorization', subscription => $id, amount => '12.00');
submit(action => 'Cancel Recurring Authorization', subscription => $id);
print $id;
