"""Every write: each locks its piece or order, checks, writes and logs in one transaction."""
