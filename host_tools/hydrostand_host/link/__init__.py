"""The serial link to a board, on mpremote. It works on Windows too, so it imports nothing of the virtual stand."""
