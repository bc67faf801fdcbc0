"""Plans runs, isolates them and stores their records: a library, under a thin command line."""
