"""What a file's name says of its content."""

import re

_READ = re.compile(r"(?i)[^.].*\.(hgt|hgt[^.]*\.gz|hgt\..*\.gz|zip|tiff?|dt[012])")
_NOT_READ = re.compile(
    r"(?i)[^.].*\.(asc|adf|bil|bt|dem|dt[3-5]|flt|gpkg|grd|hgts|img|la[sz]|nc|sdat|xyz|7z|bz2|gz|rar|tar|tgz|xz)"
)
# The quality layers that come with ASTER, ALOS and Copernicus tiles lie on the same grid as the heights.
_QUALITY_LAYER = re.compile(r"(?i).*_(num|msk|stk|edm|flm|hem|wbm)\.tiff?")
_DERIVED_LAYER = re.compile(r"(?i)(?<![a-z])((chm|ndsm|ndom|hillshade)(?![a-z])|(canopy|slope|aspect)\.tiff?$)")


def is_read(name: str) -> bool:
    return bool(_READ.fullmatch(name))


def may_hold_heights(name: str) -> bool:
    """Whether it is terrain or an archive, in a format that is read or not. Such a file is never dropped unsaid."""
    return bool(is_read(name) or _NOT_READ.fullmatch(name)) and not _QUALITY_LAYER.fullmatch(name)


def is_derived_layer(name: str) -> bool:
    """Whether it is named as the trees' heights, the slope or the shading that come with a survey."""
    return bool(_DERIVED_LAYER.search(name))
