def test_faces_are_drawn_as_seen_from_the_front(user):
    (_, tx_first), (_, tx_last), (_, rx_first), (_, rx_last) = (
        user.on_face(end, row) for end in ("tx", "rx") for row in (0, -1)
    )
    assert tx_first.x() > tx_last.x()
    assert rx_first.x() < rx_last.x()
