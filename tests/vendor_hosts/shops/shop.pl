# Posts a form to the vendor's address with LWP, and prints the reply.
use strict;
use warnings;
use LWP::UserAgent;

my $url = 'https://secure2.authorize.net/gateway/transact.dll';
print LWP::UserAgent->new->post($url, Content => $ARGV[0])->content;
