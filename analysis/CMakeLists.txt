lfrgen_room(analysis PUBLIC lfrgen_core)
