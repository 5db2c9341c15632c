"""Stands that no preset is like."""

from hydrostand_host import paths
from hydrostand_host.stand.load import load_stand

MARKUP = "<img src=x>&amp;"


def three_circuits(folder):
    """In Russian, with markup in its names."""
    text = (paths.PRESETS / "hammer.toml").read_text("utf-8")
    text = text.replace('"Гидроудар"', f'"{MARKUP}"').replace('language = "en"', 'language = "ru"')
    text += f"""
[[element]]
name = "{MARKUP}"
kind = "outlet"
shape = "cylinder"
taps = ["h"]
bore_mm = 10
axis_mm = 170
drop_mm = 170

[[element]]
name = "<b>bend</b>"
kind = "fitting"
shape = "bend"
taps = ["a", "b"]
bore_mm = 16
"""
    for channel, tap in enumerate("hab"):
        text += (
            f'[[sensor]]\ntype = "abp2"\ntaps = ["{tap}"]\nrange_kpa = [0, 6.895]\nmux = 0x70\nchannel = {channel}\n'
        )
    (folder / "three.toml").write_text(text, "utf-8")
    return load_stand(folder / "three.toml", wired=True)
