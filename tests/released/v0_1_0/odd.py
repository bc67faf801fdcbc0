print("s 1 3 5 7")
