# Pays as ActiveMerchant does: it turns the proxy off, and trusts only the CA file that it is given.
require "net/http"

ca_file, form = ARGV
http = Net::HTTP.new("secure2.authorize.net", 443, nil)
http.use_ssl = true
http.ca_file = ca_file
print http.post("/gateway/transact.dll", form).body
