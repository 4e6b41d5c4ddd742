# Posts a form to the vendor's address with Net::HTTP, and prints the reply.
require "net/http"

print Net::HTTP.post(URI("https://secure2.authorize.net/gateway/transact.dll"), ARGV[0]).body
