"""What every feature stands on: the session, the driver that runs actions, and HTML."""
