"""The public value: names outside, integers inside."""
