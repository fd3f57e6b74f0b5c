"""All that an explorer holds, as one value; how it is read, changed and saved."""
