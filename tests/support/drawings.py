"""Writes made-up floor plans."""

import losmimo_core as lm

WALL = {"layer": "A-WALL"}
PARTITION = [(1000, 3900), (11000, 3900), (11000, 4100), (1000, 4100)]

LINE = "0 LINE 8 WALL 10 0 20 0 11 12 21 0 "


def judged(plan):
    result = lm.evaluate(plan, lm.design(plan))
    return result.blockage_loss_db, [each for each in result.warnings if each.code == "file-doubt"]


def mesh(space, layer):
    with space.add_mesh(dxfattribs={"layer": layer}).edit_data() as data:
        data.add_face([(x, y, 0) for x, y in PARTITION])


def reference(layer, listed=None):
    def draw(document, space):
        document.add_xref_def("C:\\jobs\\core.dwg", "core")
        space.add_blockref("core", (0, 0), dxfattribs={"layer": layer})
        if listed:
            document.layers.add("x").dxf.unprotected_set("name", f"core|{listed}")

    return draw


def written(tmp_path, entities, blocks=()):
    defined = "".join(f"0 BLOCK 8 0 2 B{number} 70 0 10 0 20 0 {body}0 ENDBLK " for number, body in enumerate(blocks))
    header = "0 SECTION 2 HEADER 9 $ACADVER 1 AC1015 0 ENDSEC "
    text = f"{header}0 SECTION 2 BLOCKS {defined}0 ENDSEC 0 SECTION 2 ENTITIES {entities}0 ENDSEC 0 EOF "
    (tmp_path / "plan.dxf").write_text(text.replace(" ", "\n"))
    return tmp_path / "plan.dxf"


def insert(number, more=""):
    return f"0 INSERT 8 WALL 2 B{number} 10 1 20 0 {more}"
