"""`/gateway/transact.dll`: the name/value protocol of legacy merchant servers."""
