"""The exit statuses of every command."""

FAULT_FOUND = 1
BAD_INPUT = 2
# What a shell reports for a program that SIGINT ended, and for one that SIGPIPE did.
INTERRUPTED = 130
READER_GONE = 141

MEANINGS = {
    0: "Success, time limits and unsupported runs included.",
    FAULT_FOUND: "A contradiction; a proof that failed, is lost, or was not written for "
    "`solve --proof`; or a run that ended `error` or `invalid`.",
    BAD_INPUT: "Bad input, or a folder or scheduler that cannot be used. One message names the "
    "cause.",
    INTERRUPTED: "Interrupted by Ctrl-C, or by SIGTERM while runs are being made.",
    READER_GONE: "The reader of the output has gone, as with `head`.",
}
