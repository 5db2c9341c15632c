"""Buttons, screens, texts and the font."""
