"""Tables of measurements: `reading.read_data` reads them, and `recognising` tells them from graphs."""
