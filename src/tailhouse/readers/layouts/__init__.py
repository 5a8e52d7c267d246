"""Turn cells into named columns. Each module knows one publisher's layouts."""
