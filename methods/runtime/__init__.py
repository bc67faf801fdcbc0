"""What a method is, how it is found and run, and how its reports are judged."""
