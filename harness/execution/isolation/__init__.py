"""Make one run in a process that can be killed, and keep what it reported.

    supervisor    in the harness, or in a Dask worker: feeds the ledger, and enforces the limits
      warden      does nothing but wait, so it can always clear up, even after a SIGKILL above
        worker    runs one method after another, until it is killed
          ...     whatever a method starts

The warden imports this file, so it imports nothing.
"""
