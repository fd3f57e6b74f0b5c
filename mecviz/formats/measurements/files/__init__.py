"""Files of measurements: text, workbooks, Stata and Parquet, compressed or not."""
