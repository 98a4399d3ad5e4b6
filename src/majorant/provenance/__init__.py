"""What a result was made from: the code, the files, the packages and the machine."""
