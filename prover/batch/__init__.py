"""Many problems under several configurations: the runners, the result file and the report."""
