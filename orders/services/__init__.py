"""Every write: each locks its order, checks, writes and logs in one transaction."""
