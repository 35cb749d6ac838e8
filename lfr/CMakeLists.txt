lfrgen_room(lfr PUBLIC lfrgen_model)
