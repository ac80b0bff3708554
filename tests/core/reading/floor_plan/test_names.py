from losmimo_core.reading.floor_plan.names import may_name_walls, names_walls


def test_layer_names_go_by_whole_words():
    walls = "A-WALL-SYSTEM ExtWalls WALLS2 drywall AUSSENWAENDE Trennwände Mauerwerk MURS_EXT Ściany Стены 墙体 S-COLS"
    near = "A-WAL WALLBOARD Wandaufbau"
    others = "S-STEM-WALL WallHatch WALLTEXT Wandschraffur COLUMN-GRID WALLPAPER Leinwand COLOUR MURAL wall|DOOR"
    assert [name for name in walls.split() if not names_walls(name)] == []
    assert [name for name in near.split() if names_walls(name) or not may_name_walls(name)] == []
    assert [name for name in others.split() if may_name_walls(name)] == []
