"""Reference files that tests compare with, and that `make pictures` rewrites."""

import os

from PIL import Image

UPDATING = os.environ.get("HYDROSTAND_UPDATE") == "1"
GAP = 4
_ACROSS = 6


def sheet(screens, scale=1, across=_ACROSS):
    """Screens side by side, in rows."""
    images = [screen.image(scale) for screen in screens]
    width, height = (side + GAP * scale for side in images[0].size)
    whole = Image.new("P", (min(across, len(images)) * width, -(-len(images) // across) * height), 2)
    whole.putpalette([*images[0].getpalette()[:6], 255, 255, 255])
    for place, image in enumerate(images):
        whole.paste(image, (place % across * width + GAP * scale // 2, place // across * height + GAP * scale // 2))
    return whole


def assert_same_picture(image, path):
    if UPDATING:
        path.parent.mkdir(parents=True, exist_ok=True)
        image.save(path, optimize=True)
    with Image.open(path) as kept:
        same = kept.size == image.size and kept.convert("RGB").tobytes() == image.convert("RGB").tobytes()
    assert same, f"The screens differ from {path.name}. If that is meant, run make pictures and look at it."


def assert_same_text(text, path):
    if UPDATING:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8", newline="\n")
    assert path.read_text("utf-8") == text, f"{path.name} is out of date: run make pictures."
