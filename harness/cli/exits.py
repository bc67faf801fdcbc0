"""The exit statuses other than 0, as in docs/running.md."""

FAULT_FOUND = 1
BAD_INPUT = 2
# What a shell reports for a program that SIGINT ended, and for one that SIGPIPE did.
INTERRUPTED = 130
READER_GONE = 141
