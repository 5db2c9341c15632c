"""The words of one language. They stay one block of bytes, since a dict of them would take thrice the memory."""

from hydrostand.ui.canvas import COLUMNS

LANGUAGES = ("en", "ru")


def _look_up(block: bytes, key: str) -> str:
    start = block.find(b"\n" + key.encode() + b"=")
    if start < 0:
        print("#untranslated", key)
        return key
    return block[start + len(key) + 2 : block.find(b"\n", start + 1)].decode()


class Texts:
    def __init__(self, folder: str, language: str) -> None:
        self._folder, self.language = folder + "/texts/", language
        with open(self._folder + language + ".txt", "rb") as file:
            # Read into a buffer of the right size: read() would grow one, and fragment the heap.
            size = file.seek(0, 2)
            file.seek(0)
            self._block = file.read(size)
        self.point = self("point")

    def __call__(self, key: str) -> str:
        return _look_up(self._block, key)

    def flag(self, flag: str) -> list[str]:
        """Its title and its sentence on what to check. These are seldom needed, so they stay on the flash."""
        start, kept = flag.encode() + b"=", b""
        with open(self._folder + "flags_" + self.language + ".txt", "rb") as file:
            while True:
                chunk = file.read(512)
                lines = (kept + chunk).split(b"\n")
                kept = lines.pop()
                for line in lines:
                    if line.startswith(start):
                        return line[len(start) :].decode().split("|")
                if not chunk:
                    return [_look_up(b"", flag), ""]


def wrapped(text: str) -> list[str]:
    """Lines that fit the display. A bar forces a break."""
    lines = []
    for paragraph in text.split("|"):
        line = ""
        for word in paragraph.split(" "):
            if line and len(line) + 1 + len(word) > COLUMNS:
                lines.append(line)
                line = word
            else:
                line = line + " " + word if line else word
        lines.append(line)
    return lines
