"""What is kept on the flash. The formats are in docs/formats.md."""
