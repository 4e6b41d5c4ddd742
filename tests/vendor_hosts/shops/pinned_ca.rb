# Posts a form with Net::HTTP, trusting only a CA file of its own, as ActiveMerchant does.
require "net/http"

Net::HTTP.start("secure2.authorize.net", 443, use_ssl: true, ca_file: ARGV[0]) do |http|
  print http.post("/gateway/transact.dll", ARGV[1]).body
end
