"""Any file of rows and columns as one `Table`, whatever saved it and whatever it means."""
