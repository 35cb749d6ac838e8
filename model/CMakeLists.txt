lfrgen_room(model PUBLIC lfrgen_randomization)
