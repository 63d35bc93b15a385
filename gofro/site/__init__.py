"""What ties the apps into one site: home, search, the demo and backups."""
