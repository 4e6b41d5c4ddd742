"""Bad news after a sale, which a shop learns only from reports: returns and failed batches."""
