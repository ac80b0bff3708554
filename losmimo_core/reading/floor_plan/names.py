"""Tells from a layer's name whether it holds walls."""

import re
import unicodedata


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return unicodedata.normalize("NFC", "".join(letter for letter in letters if not unicodedata.combining(letter)))


def _any_of(words: str) -> str:
    return f"(?:{'|'.join(_plain(words).split())})"


# These also end compounds, such as drywall, Innenwand and yttervägg.
_STEMS = _any_of("""
    walls? wand wände waende wanden mauern? mauerwerk muur muren vägg väggar vaegg?(?:e|ar)? vegg(?:er)? væg vægge
    seinä seinät columns? pillars? partitions? stützen? stuetzen? pfeiler pareti parete paredes? pared muros?
""")
_WORDS = _any_of("""
    murs? muri murature? cloisons? voiles? poteaux? tabiques? tabiquería pilar(?:es)? pilastr[oi] tramezz[oi]
    alvenarias? colonn(?:es?|a) colunas? columnas? kolom(?:men)? säulen? saeulen? cols prtn ścian[ay]? stěn[ay] stene
    zeď zdi zdivo příčk[ay] zid(?:ovi|uri)? pereți perete fal falak duvar(?:lar)? dinding стен[аыи]? стін[аи]
    перегородк[аи] колонн[аы] τοίχο[ςι] קיר קירות جدار جدران
""")
_QUALIFIERS = _any_of("ext int exterior interior full new exist existing lines? outlines? innen aussen tragend")
_WALL = re.compile(rf"\w*{_STEMS}{_QUALIFIERS}?|{_WORDS}|\w*[墙牆壁柱벽][体體체]?")
_NEAR = re.compile(rf"\w*(?:{_STEMS}|[墙牆壁벽]|стен|scian|cloison|duvar)\w*|wal|wals|wll|wlls|wl|col|ptn|partn")
_OTHER_WORDS = _any_of(r"""
    stem foot footers? footings? footprint found foundations? fndn fundament\w* hatch\w* patt patterns? schraffur\w*
    hachures? texts? texte txt dims? dimension\w* bemassung\w* cotas? cotes? anno annot\w* iden ident identifi\w*
    labels? tags? names? notes? beschriftung\w* demo demol\w* abbruch rückbau sloop removed grids? gridlines? axis axes
    achsen? raster furn furniture möbel paper schrank schränke lein auf
""")
_OTHER = re.compile(rf"{_STEMS}?{_OTHER_WORDS}{_STEMS}?|\w*(?:标注|填充|文字|拆|寸法|紙|纸)\w*")
# These put another word in doubt: "not demolished", or "hatched" for how the walls themselves are drawn.
_HEDGE = re.compile(_any_of(r"no not non never without kein\w* nicht ohne pas sans sin senza niet geen hatched"))
_NO_WALLS = re.compile(
    _any_of(r"""
    doors? \w*tür(?:en)? \w*tuer(?:en)? portes? puertas? deur(?:en)? furnishings? moebel \w*möbel möblierung mobilier
    mobiliario meubles? muebles? arredi desks? chairs? tables? seating eqpm equip equipment fixtures? flor flooring
    carpet tiles? clng ceilings? decken? roof lite lights? lighting elec electrical elektro power cables? wiring hvac
    ducts? pipes? plumbing sanitär sprinklers? areas? zones? defpoints viewports? vport title titleblock ttlb border
    legend symbols? symb centerlines? centrelines? ejes? \w*achsen? \w*raster 家具 门 轴线
""")
)


def words_of(name: str) -> list[str]:
    """Return the words of a name, in lower case and with no accents. A capital after a small letter starts one."""
    return re.findall(r"[^\W\d_]+", _plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:255])))


def short_name(name: str) -> str:
    """Return a layer's name without that of the referenced drawing from which it came."""
    return re.split(r"\$\d+\$|\|", name)[-1]


def _has(pattern: re.Pattern[str], name: str) -> bool:
    own = short_name(name)
    return any(map(pattern.fullmatch, {*words_of(own), *words_of(own.lower())}))


def names_walls(name: str) -> bool:
    return _has(_WALL, name) and not _has(_OTHER, name)


def may_name_walls(name: str) -> bool:
    """Return whether the name says walls, or comes close to it, and no word of it says something else."""
    return (_has(_WALL, name) or _has(_NEAR, name)) and not _says_otherwise(name)


def is_harmless(name: str) -> bool:
    """Return whether the name says that the layer holds no walls, such as a grid, furniture or doors."""
    return _says_otherwise(name) or (_has(_NO_WALLS, name) and not may_name_walls(name))


def _says_otherwise(name: str) -> bool:
    return _has(_OTHER, name) and not _has(_HEDGE, name)
