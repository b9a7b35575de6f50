"""The evaluation of lola-ddos on seeded batches."""
