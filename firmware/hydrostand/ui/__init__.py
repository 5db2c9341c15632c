"""The toolkit: buttons, canvas, font, texts, widgets and result pages. It knows no lab."""
