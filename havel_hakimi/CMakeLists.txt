lfrgen_room(havel_hakimi PUBLIC lfrgen_core)
